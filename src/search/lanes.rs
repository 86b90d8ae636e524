//! Lets only so many threads compute at once.
//!
//! Each job has a thread and a lane, and of the jobs in one lane only the first computes. Turns
//! end after fixed amounts of counted work. With one lane the whole search is therefore the same
//! on every run, and no engine has to be able to pause itself.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// The number of a job among those of its search.
pub type JobNumber = usize;

/// A queue of jobs for each thread that may compute.
pub struct Lanes {
    queues: Mutex<Vec<VecDeque<JobNumber>>>,
    changed: Condvar,
    /// By job.
    lanes: Vec<usize>,
}

impl Lanes {
    /// Takes the lane of each job.
    pub fn new(lanes: Vec<usize>) -> Self {
        let count = lanes.iter().max().map_or(0, |last| last + 1);
        Self { queues: Mutex::new(vec![VecDeque::new(); count]), changed: Condvar::new(), lanes }
    }

    fn queues(&self) -> MutexGuard<'_, Vec<VecDeque<JobNumber>>> {
        self.queues.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Puts the job at the end of its queue.
    pub fn enter(&self, job: JobNumber) {
        self.queues()[self.lanes[job]].push_back(job);
    }

    /// Blocks until the job is the first of its queue.
    pub fn wait_for_turn(&self, job: JobNumber) {
        let is_waiting =
            |queues: &mut Vec<VecDeque<_>>| queues[self.lanes[job]].front() != Some(&job);
        drop(self.changed.wait_while(self.queues(), is_waiting));
    }

    /// Lets each other job of the lane have a turn. The job must have the turn now.
    pub fn pass_turn(&self, job: JobNumber) {
        self.queues()[self.lanes[job]].rotate_left(1);
        self.changed.notify_all();
        self.wait_for_turn(job);
    }

    /// Takes the job out, and says whether it was the last of all.
    pub fn leave(&self, job: JobNumber) -> bool {
        let mut queues = self.queues();
        queues[self.lanes[job]].retain(|&other| other != job);
        self.changed.notify_all();
        queues.iter().all(VecDeque::is_empty)
    }

    /// Blocks until all jobs have left, but at most so long.
    pub fn wait_until_empty(&self, longest: Duration) {
        let is_busy = |queues: &mut Vec<VecDeque<_>>| !queues.iter().all(VecDeque::is_empty);
        drop(self.changed.wait_timeout_while(self.queues(), longest, is_busy));
    }
}
