//! The order in which the methods are tried, from the cheapest to the exact one.

use super::bounds::necessary::{Kinds, marked_quotient};
use super::bounds::{RequiredMarks, ceiling};
use super::games::automata::{all_agree, always_loses};
use super::graph::Graph;
use super::product::{Product, Quotient};
use super::profiles::game_part::GamePart;
use super::profiles::{self, Setting};
use super::runs::shortest::{Limits, MOST_TERMS, shortest};
use super::runs::{entry, tour};
use crate::base::components::FAR;
use crate::base::ids::{EdgeId, Id};
use crate::base::meter::{Halt, Meter, Metered};
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::model::bounds::{AnyLasso, Bounds, Method};
use crate::model::problem::{Body, Goal, Part, Problem};
use crate::model::witness::Trace;

// What each optional step may cost, in ticks for each edge of the product. Building the product
// takes about ten, so a step that fails delays the exact search by a bounded factor.

/// The shortest run of the closed parts, which most often settles a query on a system.
const RELAXATION_TICKS: u64 = 40;
/// The shortest run of the product, which only improves the upper bound.
const SHORTEST_RUN_TICKS: u64 = 20;
/// The exact search before any necessary set is known. Near a good lasso it mostly ends sooner than
/// a few emptiness checks would.
const EARLY_PROFILE_TICKS: u64 = 25;
/// That search grows steeply with the steps between the bounds, so it is tried only up to so many.
const NARROW_GAP: usize = 48;
/// The shortest run that meets the sets which the open parts ask for.
const MARKED_RELAXATION_TICKS: u64 = 150;
/// The best way into one cycle.
const ENTRY_TICKS: u64 = 100;
/// One edge for each letter, which multiplies the edges.
const LETTER_SPLIT_TICKS: u64 = 200;

/// The test whether an alternating automaton always loses, for each of its edges and in all.
const LOSS_TEST_TICKS_PER_EDGE: u64 = 200;
const LOSS_TEST_TICKS: u64 = 100_000;

/// Two searches that take turns begin with this. Turns grow fast, so starting small wastes little.
const FIRST_TURN_TICKS: u64 = 300;
const TURN_GROWTH: u64 = 4;

/// A problem whose product is not empty. Circuits and concurrent automata must be expanded.
pub struct Engine<'a> {
    problem: &'a Problem,
    bounds: &'a dyn Bounds,
    meter: Meter,
    diagrams: Diagrams,
    product: Product,
    quotient: Quotient,
    /// The quotient's graph, with a mark on each set of edges that every cycle must meet.
    marked: Option<Graph>,
    /// The cycle of some accepting run of the product.
    known_cycle: Vec<EdgeId>,
    /// The length of that run.
    known_length: u32,
}

impl<'a> Engine<'a> {
    /// Closes the interval, however long it takes.
    pub fn solve(problem: &Problem, bounds: &dyn Bounds, meter: &Meter) -> Metered<()> {
        let Some(mut engine) = Engine::new(problem, bounds, meter)? else { return Ok(()) };
        engine.find_short_run()?;
        engine.finish()
    }

    /// Builds the product. If that is empty, or a game is lost anyway, reports so and gives `None`.
    pub fn new(
        problem: &'a Problem,
        bounds: &'a dyn Bounds,
        meter: &Meter,
    ) -> Metered<Option<Self>> {
        let mut diagrams = Diagrams::new(&problem.logic, meter);
        let product = Product::new(problem, &mut diagrams)?;
        if product.graph.edge_count() == 0 || has_lost_game(problem, &mut diagrams)? {
            bounds.refute(Method::Emptiness);
            return Ok(None);
        }
        Ok(Some(Self {
            problem,
            bounds,
            meter: meter.clone(),
            diagrams,
            quotient: Quotient::of_closed_parts(&product, problem.goal, meter)?,
            product,
            marked: None,
            known_cycle: Vec::new(),
            known_length: 0,
        }))
    }

    /// Offers some lasso, in polynomial time. With games it may find none.
    pub fn find_short_run(&mut self) -> Metered<()> {
        let cycle = self.product.some_cycle(&self.meter)?;
        self.offer(self.product.run(&cycle, &self.diagrams), Method::ShortRun)?;
        self.offer_repeating_form(&cycle, Method::ShortRun)?;
        let stem = self.product.distance[self.product.graph.edge(cycle[0]).source];
        self.known_length = stem + u32::at(cycle.len());
        self.known_cycle = cycle;
        Ok(())
    }

    /// If the query asks for a run under a Muller condition, offers a tour and gives the factor by
    /// which it may exceed the shortest.
    pub fn find_tour(&mut self) -> Metered<Option<usize>> {
        if !self.is_all_closed() {
            return Ok(None);
        }
        let Some(tours) = tour::muller_tours(&self.product.graph, &self.meter)? else {
            return Ok(None);
        };
        for cycle in tours.cycles {
            self.offer(self.product.run(&cycle, &self.diagrams), Method::Tour)?;
        }
        Ok(Some(tours.factor))
    }

    /// All steps after [`Self::find_short_run`]. Each is tried only if the cheaper ones before it
    /// have left the interval open.
    pub fn finish(&mut self) -> Metered<()> {
        if self.is_all_closed() {
            return self.finish_run();
        }
        let meter = self.meter.clone();
        let has_closed_parts = self.problem.parts.iter().any(|part| part.closed);
        let ticks = self.product.allowance(RELAXATION_TICKS);
        let is_relaxed =
            has_closed_parts && meter.attempt(ticks, || self.relax(Method::Relaxation))?.is_some();
        meter.attempt(self.product.allowance(SHORTEST_RUN_TICKS), || self.find_shortest_run())?;
        if self.bounds.is_closed() {
            return Ok(());
        } else if !has_closed_parts {
            self.find_phases()?;
        } else if self.gap() > NARROW_GAP {
            // So long a cycle is mostly explained by distances, which spares the tests of actions.
            self.find_necessary_sets(Kinds { actions: false, demands: true })?;
            if self.marked.is_some() {
                let ticks = self.product.allowance(MARKED_RELAXATION_TICKS);
                try_within(ticks, &meter, || self.relax(Method::Relaxation))?;
            }
        } else if !self.has_games() {
            let ticks = self.product.allowance(EARLY_PROFILE_TICKS);
            try_within(ticks, &meter, || self.search_profiles())?;
        }
        self.find_necessary_sets(Kinds { actions: has_closed_parts, demands: true })?;
        if !is_relaxed || self.marked.is_some() {
            // The profiles may well be fewer than the sets of marks.
            match meter.scratch(|| self.relax(Method::Relaxation)) {
                Err(Halt::OutOfMemory) => {}
                ended => ended?,
            }
        }
        if self.has_games() && self.settle_whether_any_lasso()? {
            return Ok(());
        }
        self.search_profiles()
    }

    /// The exact search alone. It visits no word as long as the ceiling.
    pub fn search_profiles(&mut self) -> Metered<()> {
        if self.bounds.is_closed() {
            return Ok(());
        }
        let setting = Setting {
            problem: self.problem,
            product: &self.product,
            quotient: &self.quotient,
            marked: self.marked.as_ref().unwrap_or(&self.quotient.graph),
            goal: self.problem.goal,
            bounds: self.bounds,
        };
        profiles::search(setting, 0, &mut self.diagrams)
    }

    /// With games there may be no lasso at all, which another search shows much sooner than the
    /// exact one. The two take turns until there is a ceiling. Says whether the search is over.
    fn settle_whether_any_lasso(&mut self) -> Metered<bool> {
        let meter = self.meter.clone();
        let mut ticks = FIRST_TURN_TICKS;
        while self.bounds.ceiling().is_none() {
            if meter.scratch(|| meter.attempt(ticks, || self.search_profiles()))?.is_some() {
                return Ok(true);
            }
            let ended = meter.scratch(|| meter.attempt(ticks, || self.search_any_lasso()))?;
            if ended.is_some() && self.bounds.ceiling().is_none() {
                return Ok(true);
            }
            ticks = ticks.saturating_mul(TURN_GROWTH);
        }
        Ok(false)
    }

    /// Whether there is any lasso does not depend on the measure, and single runs of the product
    /// are far fewer than its profiles.
    fn search_any_lasso(&mut self) -> Metered<()> {
        let quotient = Quotient::of_runs(&self.product, &self.meter)?;
        let mut marked = quotient.graph.clone();
        marked.mark_sets = self.product.graph.mark_sets.clone();
        marked.condition = self.product.graph.condition.clone();
        let setting = Setting {
            problem: self.problem,
            product: &self.product,
            quotient: &quotient,
            marked: &marked,
            goal: Goal::Cycle,
            bounds: &AnyLasso(self.bounds),
        };
        profiles::search(setting, FAR, &mut self.diagrams)
    }

    /// Without closed parts, the letters still tell much about where a lap can end.
    fn find_phases(&mut self) -> Metered<()> {
        let games = GamePart::all(self.problem, &mut self.diagrams)?;
        let extra: Vec<_> = games.iter().flat_map(GamePart::guards).collect();
        let width = self.problem.alphabet.width();
        let ticks = self.product.allowance(LETTER_SPLIT_TICKS);
        let split = || self.product.by_letters(&extra, width, &mut self.diagrams);
        if let Some(product) = self.meter.attempt(ticks, split)? {
            self.quotient = Quotient::of_phases(&product, self.problem.goal, &self.meter)?;
            self.known_cycle = product.some_cycle(&self.meter)?;
            self.product = product;
        }
        Ok(())
    }

    /// Marks the quotient with sets of edges that every cycle needs.
    fn find_necessary_sets(&mut self, kinds: Kinds) -> Metered<()> {
        if !self.bounds.is_closed() {
            let Self { product, quotient, known_cycle, diagrams, .. } = self;
            self.marked = marked_quotient(product, quotient, kinds, known_cycle, diagrams)?;
        }
        Ok(())
    }

    /// With all parts closed, the shortest run is the answer. Beyond Rabin conditions its search can
    /// take exponential time, so one that does not end soon gets better bounds first.
    fn finish_run(&mut self) -> Metered<()> {
        let terms = self.product.graph.condition.terms(MOST_TERMS);
        if !terms.is_some_and(|terms| terms.iter().all(|term| term.required().len() <= 1)) {
            let meter = self.meter.clone();
            let ticks = self.product.allowance(RELAXATION_TICKS);
            try_within(ticks, &meter, || self.relax(Method::ShortestRun))?;
            self.find_necessary_sets(Kinds { actions: true, demands: false })?;
        }
        self.relax(Method::ShortestRun)
    }

    /// How far the bounds are apart.
    fn gap(&self) -> usize {
        self.bounds.ceiling().unwrap_or(usize::MAX).saturating_sub(self.bounds.lower())
    }

    fn has_games(&self) -> bool {
        self.problem.parts.iter().any(Part::is_game)
    }

    fn is_all_closed(&self) -> bool {
        self.problem.parts.iter().all(|part| part.closed)
    }

    /// Offers a lasso of the product. That knows nothing of the games, so they may turn it down.
    fn offer(&self, trace: Trace, method: Method) -> Metered<()> {
        if all_agree(self.problem, &trace, &self.meter)? {
            self.bounds.offer(trace.into(), method);
        }
        Ok(())
    }

    /// Offers the best lasso around what lies under a cycle of the product.
    fn offer_repeating_form(&mut self, cycle: &[EdgeId], method: Method) -> Metered<()> {
        let guards = cycle.iter().map(|&lift| self.product.guards[lift]);
        let steps: Vec<_> = self.quotient.edges_under(cycle).zip(guards).collect();
        self.offer_best_entry(&steps, method)
    }

    /// Offers the best lasso around a cycle of the quotient, if finding it is affordable.
    fn offer_best_entry(&mut self, cycle: &[(EdgeId, Bdd)], method: Method) -> Metered<()> {
        if self.bounds.is_closed() {
            return Ok(());
        }
        let is_the_answer = method == Method::ShortestRun && self.is_all_closed();
        let ticks = if is_the_answer { u64::MAX } else { self.product.allowance(ENTRY_TICKS) };
        let lasso = self.meter.attempt(ticks, || {
            let cycle = entry::shortest_period(cycle, &mut self.diagrams)?;
            entry::best_lasso(&self.product, &self.quotient, &cycle, &self.diagrams)
        })?;
        lasso.flatten().map_or(Ok(()), |trace| self.offer(trace, method))
    }

    /// The shortest accepting run of the product often has a short repeating form.
    fn find_shortest_run(&mut self) -> Metered<()> {
        if self.bounds.is_closed() {
            return Ok(());
        }
        let entry = self.product.entry_costs(self.problem.goal);
        let limits = || Limits { enough: u32::at(self.bounds.lower()), ceiling: self.known_length };
        let mut best = None;
        shortest(&self.product.graph, &entry, &self.meter, &limits, &mut |cycle| {
            best = Some(cycle.to_vec());
            self.offer(self.product.run(cycle, &self.diagrams), Method::ShortestRun)
        })?;
        best.map_or(Ok(()), |cycle| self.offer_repeating_form(&cycle, Method::ShortestRun))
    }

    /// Every lasso is a run of the quotient, so the shortest such run is a lower bound.
    fn relax(&mut self, method: Method) -> Metered<()> {
        let bounds = self.bounds;
        if bounds.is_closed() {
            return Ok(());
        }
        let graph = self.marked.as_ref().unwrap_or(&self.quotient.graph).clone();
        let entry = self.quotient.entry.clone();
        let nearest = graph.edges().iter().map(|edge| entry[edge.source]).min().unwrap_or(0);
        let least_cycle = RequiredMarks::least_cycle_of(&graph);
        bounds.raise((nearest + least_cycle).index(), Method::NecessarySets);
        let limits = || Limits { enough: u32::at(bounds.lower()), ceiling: ceiling(bounds) };
        let least = shortest(&graph, &entry, &self.meter.clone(), &limits, &mut |cycle| {
            let guard = |edge| self.product.guards[self.quotient.some_lift(edge)];
            let steps: Vec<_> = cycle.iter().map(|&edge| (edge, guard(edge))).collect();
            self.offer_best_entry(&steps, method)
        })?;
        bounds.raise(least.index(), method);
        Ok(())
    }
}

/// Runs a search that is given up, with its memory, if it needs more ticks or memory than it has.
fn try_within(ticks: u64, meter: &Meter, search: impl FnOnce() -> Metered<()>) -> Metered<()> {
    match meter.scratch(|| meter.attempt(ticks, search)) {
        Ok(_) | Err(Halt::OutOfMemory) => Ok(()),
        Err(halt) => Err(halt),
    }
}

/// Whether a quick test shows that some alternating part accepts nothing.
fn has_lost_game(problem: &Problem, diagrams: &mut Diagrams) -> Metered<bool> {
    let meter = diagrams.meter.clone();
    for part in problem.parts.iter().filter(|part| part.is_game()) {
        if let Body::Automaton(automaton) = &part.body {
            let edges = automaton.edges.items().len() as u64;
            let ticks = LOSS_TEST_TICKS + LOSS_TEST_TICKS_PER_EDGE * edges;
            let test = || meter.scratch(|| always_loses(automaton, diagrams));
            if meter.attempt(ticks, test)? == Some(true) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
