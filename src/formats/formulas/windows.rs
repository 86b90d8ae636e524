//! The ranges of steps after `X`, `F`, `G` and SystemVerilog's `##`.

use super::builder::Window;
use crate::base::error::Result;
use crate::formats::cursor::Cursor;
use crate::model::formula::Unary;

/// `X[n]`, `F[n:m]` and `G[n:m]` are written out, up to so many steps in one formula.
const MOST_UNFOLDED_STEPS: u32 = 1_000_000;

/// Reads the windows of one formula.
#[derive(Default)]
pub struct Windows {
    unfolded_steps: u32,
}

impl Windows {
    /// Reads `[n]`, `[n:m]` or `[n:]`, if one comes next. A `!` in it asks that the steps exist,
    /// which they do in an infinite word.
    pub fn read(&mut self, cursor: &mut Cursor, operator: Unary) -> Result<Option<Window>> {
        if operator == Unary::Next && cursor.eat("[!]") {
            return Ok(None);
        }
        let mut ahead = cursor.clone();
        if !(ahead.eat("[") && ahead.rest().starts_with(|next: char| next.is_ascii_digit())) {
            return Ok(None);
        }
        let opening = cursor.take(1);
        let first = cursor.number("a number of steps")?;
        let mut last = Some(first);
        if operator != Unary::Next && [":", "..", ",", "to"].iter().any(|to| cursor.eat(to)) {
            let is_open =
                cursor.eat("$") || cursor.eat("inf") || cursor.rest().starts_with([']', '!']);
            last = if is_open { None } else { Some(cursor.number("a number of steps")?) };
        }
        cursor.eat("!");
        cursor.expect("]")?;
        let window = self.counted(Window { first, last });
        window.map(Some).map_err(|cause| cursor.error_at(opening, cause))
    }

    /// Reads what follows `##`: a number, or a range as after `F`.
    pub fn delay(&mut self, cursor: &mut Cursor) -> Result<Window> {
        if let Some(window) = self.read(cursor, Unary::Finally)? {
            return Ok(window);
        }
        let place = cursor.rest();
        let first = cursor.number("a number of steps")?;
        let window = self.counted(Window { first, last: Some(first) });
        window.map_err(|cause| cursor.error_at(place, cause))
    }

    /// Passes on a window that is not empty and keeps the formula within its limit.
    fn counted(&mut self, window: Window) -> std::result::Result<Window, String> {
        let last = window.last.unwrap_or(window.first);
        self.unfolded_steps = self.unfolded_steps.saturating_add(last);
        if last < window.first {
            Err("this range ends before it starts".into())
        } else if self.unfolded_steps > MOST_UNFOLDED_STEPS {
            Err(format!("the ranges add up to more than {MOST_UNFOLDED_STEPS} steps, the limit"))
        } else {
            Ok(window)
        }
    }
}
