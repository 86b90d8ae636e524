//! The page's picture of a witness: its steps on one line, and the way back below them.
//!
//! It is equally low for any length. Where there is room, each arrow names its action.

use itertools::Itertools;

use super::markup::{escaped, phase};
use super::signals::Signals;
use crate::base::text::{abridged, columns, counted};

/// The measures of the picture, in pixels.
const WIDTH: f64 = 960.0;
const HEIGHT: f64 = 96.0;
const SIDE: f64 = 50.0;
const LINE: f64 = 36.0;
const WAY_BACK: f64 = 70.0;
const RADIUS: f64 = 13.0;
const CHARACTER: f64 = 7.0;
/// Steps are at least this far apart if they fit.
const USUAL_SPACING: f64 = 90.0;
/// Steps closer than this are drawn as dots, with a number on only some of them.
const ROOMY: f64 = 40.0;
/// More dots than this would touch, so only the numbered ones are drawn.
const MOST_DOTS: usize = 200;
/// The characters of the text that shows when the pointer rests on a step.
const LONGEST_TIP: usize = 400;

/// Where the steps stand.
struct Picture<'a> {
    signals: &'a Signals,
    spacing: f64,
    /// The action of each row, if they all fit.
    actions: Option<Vec<String>>,
}

/// The picture as an SVG element.
pub fn write(signals: &Signals) -> String {
    let picture = Picture::new(signals);
    let outline = &signals.outline;
    let mut svg = format!(
        "<svg class=\"lasso\" role=\"img\" aria-label=\"the steps\" viewBox=\"0 0 {WIDTH} {HEIGHT}\">\n"
    );
    svg.push_str(&picture.stem());
    if outline.has_cycle() {
        svg.push_str(&picture.cycle());
    }
    // The rings come last, so that they cover the dots beside them.
    let rows = (0..outline.len()).sorted_by_key(|&row| picture.is_ring(row));
    svg.extend(rows.map(|row| picture.step(row)));
    svg + "</svg>\n"
}

impl<'a> Picture<'a> {
    /// Spreads the steps as far as their actions need and the width allows.
    fn new(signals: &'a Signals) -> Self {
        let rows = signals.outline.len();
        let widest = (WIDTH - 2.0 * SIDE) / rows as f64;
        let actions = (0..rows).map(|row| signals.actions(row)).collect_vec();
        let longest = actions.iter().map(|action| columns(action)).max().unwrap_or(0);
        let needed = (longest + 1) as f64 * CHARACTER;
        let spacing = needed.max(USUAL_SPACING).min(widest);
        Self { signals, spacing, actions: (needed <= spacing).then_some(actions) }
    }

    /// How far right a row stands.
    fn x(&self, row: usize) -> f64 {
        SIDE + self.spacing * row as f64
    }

    /// The arrow into the first step, and the line up to the cycle or the end.
    fn stem(&self) -> String {
        let outline = &self.signals.outline;
        let end = self.x(outline.stem_rows.min(outline.len() - 1));
        let start = SIDE - ROOMY;
        let mut svg = format!("<g class=\"stem\"><path d=\"M{start} {LINE}H{end:.1}\"/>");
        svg.push_str(&arrowhead(SIDE - RADIUS - 8.0, LINE, 0));
        if outline.has_cycle() && end - SIDE > USUAL_SPACING {
            svg.push_str(&caption((SIDE + end) / 2.0, "stem", outline.lengths.stem));
        }
        svg + "</g>\n"
    }

    /// The line through the cycle, and the way back.
    fn cycle(&self) -> String {
        let outline = &self.signals.outline;
        let first = self.x(outline.stem_rows);
        let turn = self.x(outline.len() - 1) + self.spacing.max(ROOMY) * 0.8;
        format!(
            "<g class=\"cycle\"><path d=\"M{first:.1} {LINE}H{turn:.1}V{WAY_BACK}H{first:.1}V{LINE}\"/>{}{}</g>\n",
            arrowhead(first, LINE + RADIUS + 8.0, -90),
            caption((first + turn) / 2.0, "cycle", outline.lengths.cycle)
        )
    }

    /// Whether a step has room for a ring, or matters enough to get one anyway.
    fn is_ring(&self, row: usize) -> bool {
        let outline = &self.signals.outline;
        self.spacing >= ROOMY || row == outline.stem_rows || outline.certain_row == Some(row)
    }

    /// A step as a numbered ring or as a dot, with the arrow that leaves it.
    fn step(&self, row: usize) -> String {
        let outline = &self.signals.outline;
        let x = self.x(row);
        let number = outline.numbers[row];
        let is_certain = outline.certain_row == Some(row);
        let is_ring = self.is_ring(row);
        let is_numbered = row.is_multiple_of(self.stride());
        let mut shape = if is_ring {
            let class = if is_certain { " class=\"certain\"" } else { "" };
            format!("<circle{class} cx=\"{x:.1}\" cy=\"{LINE}\" r=\"{RADIUS}\"/>")
                + &text(x, LINE, &number.to_string())
        } else if is_numbered || outline.len() <= MOST_DOTS {
            format!("<circle class=\"dot\" cx=\"{x:.1}\" cy=\"{LINE}\" r=\"3\"/>")
        } else {
            return String::new();
        };
        if !is_ring && is_numbered {
            shape.push_str(&text(x, LINE - RADIUS - 8.0, &number.to_string()));
        }
        if self.spacing >= ROOMY && (outline.has_cycle() || row + 1 < outline.len()) {
            let middle = x + self.spacing / 2.0;
            shape.push_str(&arrowhead(middle, LINE, 0));
            if let Some(actions) = &self.actions {
                shape.push_str(&text(middle, LINE - RADIUS - 8.0, &actions[row]));
            }
        }
        let tip = format!("step {number}: {}", self.signals.summary(row).join(", "));
        format!(
            "<a class=\"{}\" href=\"#step-{number}\"><title>{}</title>{shape}</a>\n",
            phase(outline, row),
            escaped(&abridged(&tip, LONGEST_TIP))
        )
    }

    /// The least of 1, 2, 5, 10, 20, … rows that leave room for a number each.
    fn stride(&self) -> usize {
        let strides = (0..9).flat_map(|power| [1, 2, 5].map(|digit| digit * 10usize.pow(power)));
        strides.into_iter().find(|&rows| rows as f64 * self.spacing >= ROOMY).unwrap_or(usize::MAX)
    }
}

/// An arrowhead that is turned clockwise from pointing right.
fn arrowhead(x: f64, y: f64, degrees: i32) -> String {
    format!(
        "<polygon points=\"6,0 -5,-5 -5,5\" transform=\"translate({x:.1} {y:.1}) rotate({degrees})\"/>"
    )
}

/// Text around a point.
fn text(x: f64, y: f64, text: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\">{}</text>", escaped(text))
}

/// The length of the stem or the cycle, below it.
fn caption(x: f64, name: &str, length: u64) -> String {
    let steps = counted(usize::try_from(length).unwrap_or(usize::MAX), "step");
    format!("<text class=\"caption\" x=\"{x:.1}\" y=\"{}\">{name}: {steps}</text>", WAY_BACK + 14.0)
}
