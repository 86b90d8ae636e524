//! Starts the jobs of a search as their plans say, each on a thread of its own.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use super::interval::Interval;
use super::job::{Context, Interest, Job, Plan, Search, Start};
use super::lanes::{JobNumber, Lanes};
use super::options::Options;
use crate::base::error::Error;
use crate::base::meter::Meter;
use crate::base::stack::STACK_BYTES;

/// A job that takes part in this search.
struct Planned {
    job: Box<dyn Job>,
    plan: Plan,
    has_begun: AtomicBool,
}

/// Runs any number of jobs on one interval.
pub struct Scheduler {
    pub search: Arc<Search>,
    jobs: Vec<Planned>,
    lanes: Lanes,
    threads: Mutex<Vec<JoinHandle<()>>>,
}

impl Scheduler {
    /// Takes those of the jobs that have a plan. The first ones get a lane each, and the others
    /// share the last.
    pub fn new(interval: Interval, options: Options, jobs: Vec<Box<dyn Job>>) -> Arc<Self> {
        let planned = |job: Box<dyn Job>| {
            let plan = job.plan(&interval.problem, &options)?;
            Some(Planned { job, plan, has_begun: AtomicBool::new(false) })
        };
        let jobs: Vec<_> = jobs.into_iter().filter_map(planned).collect();
        let last_lane = options.thread_count().max(1) - 1;
        let lane = |(number, job): (JobNumber, &Planned)| match job.plan.start {
            Start::AtOnce if number > last_lane => 0,
            _ => number.min(last_lane),
        };
        let lanes = Lanes::new(jobs.iter().enumerate().map(lane).collect());
        let witness_finders = jobs.iter().filter(|job| job.plan.finds_any_witness).count().into();
        Arc::new(Self {
            search: Arc::new(Search { interval, options, witness_finders }),
            jobs,
            lanes,
            threads: Mutex::default(),
        })
    }

    /// Starts the first jobs. The interval stops at the latest when the last job has ended.
    pub fn start(self: &Arc<Self>) {
        let leads = |start| matches!(start, Start::Leads { .. });
        let begun = if self.jobs.iter().any(|job| leads(job.plan.start)) {
            self.begin(|start| leads(start) || start == Start::AtOnce)
        } else {
            self.begin(|_| true)
        };
        if begun == 0 {
            self.search.interval.stop_unsettled();
        }
    }

    /// Blocks until every job has ended, but at most so long.
    pub fn wait_for_jobs(&self, longest: Duration) {
        self.lanes.wait_until_empty(longest);
    }

    /// Blocks until every job's thread is gone. A thread that starts another has listed that by
    /// the time it ends, so none is missed.
    pub fn join_threads(&self) {
        loop {
            let Some(thread) = self.threads().pop() else { return };
            // A panic of the job was caught, and has become the search's error.
            _ = thread.join();
        }
    }

    /// What one job establishes with no other beside it.
    #[cfg(test)]
    pub fn alone(
        job: impl Job,
        problem: &crate::model::problem::Problem,
    ) -> super::outcome::Outcome {
        let scheduler =
            Self::new(Interval::new(problem, None), Options::new(), vec![Box::new(job)]);
        scheduler.start();
        scheduler.join_threads();
        scheduler.search.interval.outcome(Duration::ZERO).unwrap()
    }

    fn threads(&self) -> MutexGuard<'_, Vec<JoinHandle<()>>> {
        self.threads.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Starts the jobs whose time has come, and says how many those are.
    fn begin(self: &Arc<Self>, is_due: impl Fn(Start) -> bool) -> usize {
        if self.search.interval.is_stopped() {
            return 0;
        }
        let begins = |number: &JobNumber| {
            let job = &self.jobs[*number];
            is_due(job.plan.start) && !job.has_begun.swap(true, Relaxed)
        };
        let due: Vec<_> = (0..self.jobs.len()).filter(begins).collect();
        // All queue up before any runs, so that their order does not depend on the threads.
        for &number in &due {
            self.lanes.enter(number);
        }
        for &number in &due {
            let scheduler = Arc::clone(self);
            let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
            match thread.spawn(move || scheduler.run(number)) {
                Ok(thread) => self.threads().push(thread),
                Err(error) => {
                    self.search.interval.fail(Error::io("a new thread")(error));
                    self.lanes.leave(number);
                }
            }
        }
        due.len()
    }

    /// The whole life of a job's thread.
    fn run(self: &Arc<Self>, number: JobNumber) {
        let Planned { job, plan, .. } = &self.jobs[number];
        let interval = &self.search.interval;
        self.lanes.wait_for_turn(number);
        match catch_unwind(AssertUnwindSafe(|| job.run(&self.context(number)))) {
            Ok(Ok(()) | Err(Error::Stopped)) => {}
            Ok(Err(Error::TooLarge(cause))) => {
                interval.note_setback(format!("{}: {cause}", job.name()))
            }
            Ok(Err(error)) => interval.fail(error),
            Err(_) => interval.fail(Error::Internal(format!("{} crashed", job.name()))),
        }
        if plan.finds_any_witness {
            self.search.witness_finders.fetch_sub(1, Relaxed);
        }
        if let Start::Leads { .. } = plan.start {
            self.begin(|_| true);
        }
        if self.lanes.leave(number) {
            interval.stop_unsettled();
        }
    }

    /// A job's meter is where it ends its head start, passes its turn, and learns of the end.
    fn context(self: &Arc<Self>, number: JobNumber) -> Context {
        let plan = self.jobs[number].plan;
        let scheduler = Arc::clone(self);
        let interest = Interest::default();
        let own_interest = Rc::clone(&interest);
        let turn_ends = Cell::new((plan.turn)(&self.search.interval, 0));
        let meter = Meter::new(self.memory_share(plan), move |work| {
            if matches!(plan.start, Start::Leads { head_start } if work >= head_start) {
                scheduler.begin(|start| start == Start::WithLeader);
            }
            if work >= turn_ends.get() {
                turn_ends.set(work + (plan.turn)(&scheduler.search.interval, work));
                scheduler.lanes.pass_turn(number);
            }
            let goes_on = own_interest.take();
            let is_wanted = goes_on.as_ref().is_none_or(|goes_on| goes_on());
            own_interest.set(goes_on);
            let has_ticks = scheduler.search.options.work_limit.is_none_or(|most| work <= most);
            is_wanted && has_ticks && !scheduler.search.interval.is_stopped()
        });
        Context { search: Arc::clone(&self.search), meter, interest }
    }

    /// The shares of the jobs that can be at work together add up to at most the budget.
    fn memory_share(&self, plan: Plan) -> usize {
        let weight = |counts: fn(Start) -> bool| -> usize {
            let plans = self.jobs.iter().map(|job| job.plan);
            plans.filter(|plan| counts(plan.start)).map(|plan| plan.memory_weight).sum()
        };
        let with_leader = weight(|start| start != Start::AfterLeader);
        let after_leader = weight(|start| !matches!(start, Start::Leads { .. }));
        let budget = self.search.options.memory_budget(self.search.interval.problem.edge_count());
        budget / with_leader.max(after_leader).max(1) * plan.memory_weight
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::error::Result;
    use crate::model::problem::{Goal, Problem};

    /// Writes its letter at the start of each of three turns.
    struct Writer(char, Start, Arc<Mutex<String>>);

    impl Job for Writer {
        fn name(&self) -> &'static str {
            "a writer"
        }

        fn plan(&self, _: &Problem, _: &Options) -> Option<Plan> {
            Some(Plan::new(self.1, 1))
        }

        fn run(&self, context: &Context) -> Result<()> {
            for _ in 0..3 {
                self.2.lock().unwrap().push(self.0);
                context.meter.tick(Plan::TURN_TICKS as usize)?;
            }
            Ok(())
        }
    }

    fn written(starts: &[Start], threads: usize) -> String {
        let problem = Problem {
            alphabet: Default::default(),
            logic: Default::default(),
            variable_count: 0,
            parts: Vec::new(),
            goal: Goal::Lasso,
        };
        let text = Arc::new(Mutex::new(String::new()));
        let writer =
            |(letter, &start)| -> Box<dyn Job> { Box::new(Writer(letter, start, text.clone())) };
        let jobs = ('a'..).zip(starts).map(writer).collect();
        let options = Options::new().threads(threads);
        let scheduler = Scheduler::new(Interval::new(&problem, None), options, jobs);
        scheduler.start();
        assert!(scheduler.search.interval.wait(Duration::from_secs(600)));
        text.lock().unwrap().clone()
    }

    #[test]
    fn on_one_thread_jobs_begin_as_planned_and_take_turns() {
        let leads = Start::Leads { head_start: 2 * Plan::TURN_TICKS };
        let starts = [Start::WithLeader, leads, Start::AfterLeader];
        assert_eq!(written(&starts, 1), "bbabaaccc");
        assert_eq!(written(&[Start::WithLeader; 6], 1), "abcdef".repeat(3));
    }

    #[test]
    fn every_job_finishes_on_any_number_of_threads() {
        for threads in [2, 3, 4, 9] {
            let mut letters = written(&[Start::WithLeader; 6], threads).into_bytes();
            letters.sort_unstable();
            assert_eq!(letters, b"aaabbbcccdddeeefff");
        }
    }
}
