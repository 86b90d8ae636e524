//! Which bound to try next.
//!
//! A lasso pads to every greater length, so one refutation covers all bounds below it.

use super::crew::Role;

pub struct Schedule {
    role: Role,
    /// How far below the best lasso the next try lies. It doubles while lassos keep coming.
    descent: usize,
}

fn knob(name: &str, default: usize) -> usize {
    std::env::var(name).ok().and_then(|value| value.parse().ok()).unwrap_or(default)
}

impl Schedule {
    pub fn new(role: Role) -> Self {
        Self { role, descent: 1 }
    }

    /// A bound from `lower` up to, but not including, `ceiling`.
    pub fn next(&self, lower: usize, ceiling: Option<usize>) -> usize {
        let ahead = match self.role {
            Role::Scout => lower + knob("SC", 2) + lower * knob("SG", 50) / 100,
            _ => lower + lower * knob("G", 15) / 100,
        };
        let Some(ceiling) = ceiling else { return ahead };
        let middle = (lower + ceiling - 1) / 2;
        ahead.min(ceiling.saturating_sub(self.descent).max(middle))
    }

    pub fn note(&mut self, found_lasso: bool) {
        self.descent = if found_lasso { self.descent.saturating_mul(2) } else { 1 };
    }
}
