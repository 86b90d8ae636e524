//! One run of SANY for the tree, and one of TLC for the labelled graph.

use std::fs::{self, File};
use std::io::{self, BufReader};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::graph::{Claim, Graph, States};
use super::marks::marks_of;
use super::plan::{PLAIN_INVARIANT, Plan, Purpose};
use super::shape::Term;
use super::syntax::config::Config;
use super::syntax::sources::Sources;
use super::syntax::tree::{Node, Tree};
use super::tlc::dump;
use super::tlc::faults::Faults;
use super::tlc::labels::{Labels, out_of_step};
use super::tlc::messages::{Messages, code};
use super::tlc::process::{Job, Workspace};
use super::twins::edits::Origins;
use super::twins::hooks::{Hooks, LIBRARY, LIBRARY_NAME};
use crate::base::error::{Error, Result};
use crate::base::text::{abridged, counted};
use crate::base::watch::Watch;
use crate::formats::{MOST_ITEMS, Wanted};

const CONFIG: &str = "Minlasso.cfg";
const DUMP: &str = "minlasso.dot";
/// One worker keeps the output in the order of the dump. Deadlock is no error, as every state may
/// stutter. A fixed fingerprint function makes runs repeatable.
const TLC: [&str; 12] = [
    "tlc2.TLC",
    "-tool",
    "-workers",
    "1",
    "-deadlock",
    "-fp",
    "0",
    "-config",
    CONFIG,
    "-dump",
    "dot,actionlabels",
    DUMP,
];
/// Progress is told no more often than the eye can follow.
const BETWEEN_REPORTS: Duration = Duration::from_millis(200);
/// Looking at the clock for every line would cost as much as reading it.
const LINES_BETWEEN_CHECKS: usize = 64;
/// The least that a state or a step will take in the graph and in the query that is made of it.
const BYTES_PER_ITEM: usize = 48;

/// A specification that may be run.
#[derive(Debug)]
pub struct Specification {
    pub sources: Sources,
    pub config: Config,
    /// The folder of its file.
    pub folder: Option<PathBuf>,
    pub jar: Option<PathBuf>,
    pub watch: Watch,
}

impl Specification {
    /// Has TLC build the graph for what is wanted. Also gives TLC's warnings.
    pub fn explore(&self, wanted: &Wanted) -> Result<(Graph, Vec<String>)> {
        let workspace = Workspace::new(self.jar.as_deref(), self.folder.as_deref(), &self.watch)?;
        self.watch.report("TLC: parsing");
        self.copy_files(&workspace)?;
        let tree = self.parse(&workspace)?;
        let root = tree
            .module(&self.sources.root)
            .ok_or_else(|| out_of_step("the root module is missing"))?;
        let mut plan = Plan::new(&tree, root, &self.sources, &self.config, wanted)?;
        let origins = self.rewrite(&workspace, &mut plan)?;
        let faults = Faults { sources: &self.sources, config: &self.config, origins: &origins };

        let mut labels = Labels::new(&plan.hooks, &plan.titles, &plan.walked.texts);
        let messages = self.run_tlc(&workspace, &plan, &mut labels)?;
        let is_partial = self.check_end(&messages, &labels, &plan, &faults)?;
        let states = self.read_states(&workspace, &messages, &mut labels, &plan.hooks)?;
        self.check_size(states.labels.len() + states.steps.len())?;

        let mut warnings = faults.warnings(&messages);
        if states.initial.is_empty() {
            warnings.push(format!("{}: there is no initial state", self.sources.modules[0].file));
        }
        let graph = Graph {
            tlc_version: messages.version(),
            is_partial,
            action_places: states
                .actions
                .iter()
                .map(|action| place_of(action, &tree, root))
                .collect(),
            ..labelled(states, labels, &plan, wanted)
        };
        Ok((graph, warnings))
    }

    /// Copies the user's files, since TLC writes beside what it runs.
    fn copy_files(&self, workspace: &Workspace) -> Result<()> {
        for (name, path) in &self.sources.other_files {
            workspace.write(name, fs::read(path).map_err(Error::io(path))?)?;
        }
        for (name, module) in &self.sources.modules {
            workspace.write(format!("{name}.tla"), module.lines.join("\n"))?;
        }
        Ok(())
    }

    /// The tree of the copies, which are not yet edited.
    fn parse(&self, workspace: &Workspace) -> Result<Tree> {
        let file = format!("{}.tla", self.sources.root);
        let exported = workspace.output_of(&["tla2sany.xml.XMLExporter", "-o", &file])?;
        let complaints = exported.split("<?xml").next().unwrap_or_default();
        if let Some(tree) = Tree::read(&exported).filter(|_| !complaints.contains("*** Errors")) {
            return Ok(tree);
        }
        // The exporter often says no more than where it has crashed.
        let output = workspace.output_of(&["tla2sany.SANY", &file])?;
        let faults =
            Faults { sources: &self.sources, config: &self.config, origins: &Origins::default() };
        Err(faults.of_sany(&output).unwrap_or_else(|| {
            let said = complaints.lines().filter(|line| !line.starts_with(['\t', 'S'])).join(" ");
            let jar = workspace.jar().display();
            self.sources.root_error(format!(
                "TLC's parser in {jar} has failed: {}",
                abridged(said.trim(), 400)
            ))
        }))
    }

    /// Writes the twins, the hooks and the configuration.
    fn rewrite(&self, workspace: &Workspace, plan: &mut Plan) -> Result<Origins> {
        let (modules, origins) = std::mem::take(&mut plan.walked.edits).apply(&self.sources);
        for (name, text) in modules {
            workspace.write(format!("{name}.tla"), text)?;
        }
        workspace.write(format!("{LIBRARY_NAME}.tla"), LIBRARY)?;
        workspace.write(CONFIG, plan.hooks.config(&self.config, &plan.walked.replacements))?;
        Ok(origins)
    }

    /// Runs TLC to its end, and gives its messages.
    fn run_tlc(&self, workspace: &Workspace, plan: &Plan, labels: &mut Labels) -> Result<Messages> {
        self.watch.report("TLC: starting");
        let mut messages = Messages::default();
        let mut reported = Instant::now();
        let mut line_count = 0;
        let words = [&TLC[..], &[&self.sources.root]].concat();
        let status = workspace.run(Job::Long, &words, |line| {
            match marks_of(line) {
                Some(_) if messages.has_error() => {}
                Some(marks) => labels.take(marks)?,
                None => messages.take(line),
            }
            line_count += 1;
            if line_count % LINES_BETWEEN_CHECKS == 0 && reported.elapsed() >= BETWEEN_REPORTS {
                reported = Instant::now();
                self.check_size(
                    labels.of_states.len() + labels.of_steps.len() + labels.outside.len(),
                )?;
                self.watch.report(&progress(plan, labels));
            }
            Ok(())
        })?;
        if !status.success() && !messages.has_error() {
            messages.take(&format!("Java ended with {status}"));
        }
        Ok(messages)
    }

    /// The states and steps of a run that has ended well.
    fn read_states(
        &self,
        workspace: &Workspace,
        messages: &Messages,
        labels: &mut Labels,
        hooks: &Hooks,
    ) -> Result<States> {
        if messages.text(code::INVARIANT_VIOLATED_INITIALLY).is_some() {
            labels.keep_only_violations();
            return dump::read(io::empty(), labels, hooks, &self.watch);
        }
        self.watch.report(&format!("TLC: reading {}", counted(labels.of_states.len(), "state")));
        let path = workspace.path(DUMP);
        let file = File::open(&path).map_err(Error::io(&path))?;
        dump::read(BufReader::new(file), labels, hooks, &self.watch)
    }

    /// Fails if so many states and steps cannot be searched.
    fn check_size(&self, items: usize) -> Result<()> {
        let cause = match self.watch.memory_limit {
            _ if items > MOST_ITEMS => {
                format!("has more than {MOST_ITEMS} states and steps, the limit")
            }
            Some(limit) if items.saturating_mul(BYTES_PER_ITEM) > limit => {
                "does not fit in the memory limit".into()
            }
            _ => return Ok(()),
        };
        Err(Error::TooLarge(format!("the graph of {} {cause}", self.sources.modules[0].file)))
    }

    /// Fails unless TLC has explored every state, or has stopped after violating every invariant.
    /// Says whether it was the latter. The search is breadth-first, so then each shortest violation
    /// is among the states so far.
    fn check_end(
        &self,
        messages: &Messages,
        labels: &Labels,
        plan: &Plan,
        faults: &Faults,
    ) -> Result<bool> {
        let has_shapes = labels.formulas.len() == plan.purposes.len();
        if has_shapes && messages.complete_count() == Some(labels.of_states.len()) {
            return Ok(false);
        }
        let violated = violated_invariants(plan, labels);
        if plan.hooks.stops_early
            && messages.was_stopped_by_hook()
            && violated.len() == plan.purposes.len()
        {
            return Ok(true);
        }
        let hint = violated.first().map_or(String::new(), |name| {
            format!(
                " (Before that, {name} was violated: `solve --invariant {name}` gives the trace.)"
            )
        });
        Err(faults.of_tlc(messages, &hint).unwrap_or_else(|| {
            let loose = messages.loose_text();
            let last = loose
                .lines()
                .rfind(|line| line.starts_with("Java ended") || line.contains("Error"));
            let said = last.map_or(String::new(), |line| format!(": {}", abridged(line, 200)));
            self.sources.root_error(format!("TLC has ended before it explored every state{said}"))
        }))
    }
}

/// The names of the invariants that were false in some state so far.
fn violated_invariants<'a>(plan: &'a Plan, labels: &Labels) -> Vec<&'a str> {
    let mut names = Vec::new();
    for (index, shape) in labels.formulas.iter().enumerate() {
        if plan.purposes[index] == PLAIN_INVARIANT && labels.has_failed(shape.atoms.start) {
            names.push(plan.titles[index].as_str());
        }
    }
    names
}

/// How far TLC has come. It names a violated invariant, whose answer need not wait for the others.
fn progress(plan: &Plan, labels: &Labels) -> String {
    let states = counted(labels.of_states.len(), "state");
    match violated_invariants(plan, labels).first() {
        Some(name) => format!("TLC: {states}; {name} is violated (see --invariant)"),
        None => format!("TLC: {states}"),
    }
}

/// The complete graph of these states, with the formulas sorted by their purposes.
fn labelled(states: States, labels: Labels, plan: &Plan, wanted: &Wanted) -> Graph {
    let mut graph = Graph {
        shapes: labels.shapes,
        predicates: wanted.has_formula.then(Vec::new),
        labels: labels.labels.into_iter().collect(),
        states,
        ..Graph::default()
    };
    for (index, shape) in labels.formulas.into_iter().enumerate() {
        let mut root = shape.root;
        if plan.purposes[index] == PLAIN_INVARIANT {
            graph.shapes.terms.push(Term::Always(root));
            root = graph.shapes.terms.len() as u32 - 1;
        }
        match plan.purposes[index] {
            Purpose::Claim { kind, .. } => {
                let can_fail = plan.hooks.formulas[index].is_needed_outside;
                graph.claims.push(Claim { name: plan.titles[index].clone(), kind, root, can_fail });
            }
            Purpose::Fairness => graph.fairness = Some(root),
            Purpose::Predicate => graph.predicates.get_or_insert_default().extend(shape.atoms),
        }
    }
    graph
}

/// Where the action with this label in the dump is defined, or nothing if that is not known.
fn place_of(action: &str, tree: &Tree, root: Node) -> String {
    let name = action.split('(').next().unwrap_or_default();
    let mut definitions = root.children().chain(tree.definitions());
    let definition = definitions.find(|node| node.is_definition() && node.name() == name);
    let body = definition.and_then(|definition| definition.written_body());
    body.map_or(String::new(), |body| body.span().to_string())
}
