//! The jobs, one in each file. None imports another.

mod approximate;
mod compressed;
mod cycles;
mod folding;
mod graph;
mod induction;
mod late_graph;
mod near_graph;
mod prefix_graph;
mod prefix_induction;
mod prefix_informative;
mod prefix_unrolling;
mod unrolling;

use super::job::Job;
use super::strides::Stride;
use crate::symbolic::induction::Argument;

/// Every job of an exact search. Each says for itself which problems it takes.
///
/// The first that takes part gets a thread of its own, and with two threads the others share one,
/// but for a brief one that starts at once.
pub fn exact() -> Vec<Box<dyn Job>> {
    vec![
        Box::new(unrolling::UnrollingJob(Stride::Near)),
        Box::new(cycles::CycleJob),
        Box::new(folding::FoldingJob),
        Box::new(graph::GraphJob),
        Box::new(compressed::CompressedJob),
        Box::new(induction::InductionJob(Argument::Counting)),
        Box::new(induction::InductionJob(Argument::Descent)),
        Box::new(induction::InductionJob(Argument::Diagrams)),
        Box::new(late_graph::LateGraphJob),
        Box::new(unrolling::UnrollingJob(Stride::Far)),
        Box::new(prefix_unrolling::PrefixUnrollingJob),
        Box::new(prefix_induction::PrefixInductionJob),
        Box::new(prefix_graph::PrefixGraphJob),
        Box::new(prefix_informative::InformativeJob),
        Box::new(near_graph::NearGraphJob),
    ]
}

/// The job of a search that may settle for a lasso of length `base` to the power of the shortest.
pub fn approximate(base: f64) -> Vec<Box<dyn Job>> {
    vec![Box::new(approximate::ApproximateJob { base })]
}
