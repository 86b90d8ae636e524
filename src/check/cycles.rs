//! Whether a graph of configurations has an accepting cycle.

use std::hash::Hash;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::base::bits::Marks;
use crate::base::{Numbering, number};
use crate::model::acceptance::Acceptance;

#[derive(Clone)]
struct Step<'a> {
    source: u32,
    target: u32,
    marks: &'a Marks,
}

/// Explores from `initial`; `successors` gives the next configurations with the marks on the way.
pub fn reaches_accepting_cycle<C: Clone + Hash + Eq>(
    initial: impl IntoIterator<Item = C>,
    mut successors: impl FnMut(&C) -> Vec<(C, Marks)>,
    acceptance: &Acceptance,
) -> bool {
    let mut seen = Numbering::from_iter(initial);
    let mut steps = Vec::new();
    let mut source = 0;
    while let Some(configuration) = seen.get_index(source as usize).cloned() {
        for (next, marks) in successors(&configuration) {
            steps.push((source, number(&mut seen, next), marks));
        }
        source += 1;
    }
    let steps = steps.iter().map(|(source, target, marks)| Step {
        source: *source,
        target: *target,
        marks,
    });
    has_accepting_cycle(steps.collect(), acceptance)
}

/// Every cycle lies inside one component, and meets no mark that the component lacks.
fn has_accepting_cycle(steps: Vec<Step>, acceptance: &Acceptance) -> bool {
    loops(steps).into_iter().any(|steps| {
        let marks = steps.iter().fold(Marks::default(), |all, step| all.union(step.marks));
        accepts_inside(
            &steps,
            &marks,
            &acceptance.given(|mark| (!marks.contains(mark)).then_some(false)),
        )
    })
}

/// A cycle through all steps of a component meets all its marks. A smaller one can do better
/// only by avoiding a `Fin` mark: so take one, and either avoid it or give up on avoiding it.
fn accepts_inside(steps: &[Step], marks: &Marks, acceptance: &Acceptance) -> bool {
    if acceptance.holds(marks) {
        return true;
    } else if let Acceptance::Any(ways) = acceptance {
        return ways.iter().any(|way| accepts_inside(steps, marks, way));
    }
    let mut avoided = acceptance.demanded().fin;
    if avoided.is_empty() {
        let Some(mark) = acceptance.mentioned().fin.iter().next() else { return false };
        if accepts_inside(
            steps,
            marks,
            &acceptance.rewritten(&|atom| match atom {
                Acceptance::Fin(other) if *other == mark => Acceptance::FALSE,
                _ => atom.clone(),
            }),
        ) {
            return true;
        }
        avoided.insert(mark);
    }
    let rest = steps.iter().filter(|step| !step.marks.meets(&avoided));
    has_accepting_cycle(rest.cloned().collect(), acceptance)
}

/// The steps inside each strongly connected component that has any.
fn loops(steps: Vec<Step>) -> Vec<Vec<Step>> {
    let mut nodes = Numbering::default();
    let ends: Vec<_> = steps
        .iter()
        .map(|step| (number(&mut nodes, step.source), number(&mut nodes, step.target)))
        .collect();
    let components = kosaraju_scc(&DiGraph::<(), ()>::from_edges(&ends));
    let mut component_of = vec![0; nodes.len()];
    for (component, members) in components.iter().enumerate() {
        for node in members {
            component_of[node.index()] = component;
        }
    }
    let mut inside = vec![Vec::new(); components.len()];
    for (step, (source, target)) in steps.into_iter().zip(ends) {
        if component_of[source as usize] == component_of[target as usize] {
            inside[component_of[source as usize]].push(step);
        }
    }
    inside.retain(|steps| !steps.is_empty());
    inside
}
