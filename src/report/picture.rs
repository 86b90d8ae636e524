//! The drawings of the HTML page. A lasso is a line and a circle, so it needs no layout engine.

use std::f64::consts::{PI, TAU};
use std::fmt::Write;

use itertools::Itertools;

use super::lasso::Level;
use super::signals::{Signal, Signals};
use crate::base::text::{abridged, columns, counted, printable};

const WIDTH: f64 = 960.0;
/// Steps closer than this are drawn as dots, with a number on only some of them.
const ROOMY: f64 = 40.0;
const NODE_RADIUS: f64 = 13.0;
const ROW: f64 = 26.0;
const CHARACTER: f64 = 7.2;
const MOST_ROWS: usize = 200;

pub fn escaped(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

pub fn phase(signals: &Signals, step: usize) -> &'static str {
    if step < signals.loop_start { "stem" } else { "cycle" }
}

/// The least of 1, 2, 5, 10, 20, … steps that are `room` apart.
fn label_stride(spacing: f64, room: f64) -> usize {
    let strides = (0..9).flat_map(|power| [1, 2, 5].map(|digit| digit * 10usize.pow(power)));
    strides.into_iter().find(|&stride| stride as f64 * spacing >= room).unwrap_or(usize::MAX)
}

fn arrowhead((x, y): (f64, f64), direction: f64) -> String {
    format!(
        "<polygon points=\"6,0 -5,-5 -5,5\" transform=\"translate({x:.1} {y:.1}) rotate({:.1})\"/>",
        direction.to_degrees()
    )
}

/// A step as a numbered ring, or as a dot with its number, if any, at `aside`.
fn node(
    signals: &Signals,
    step: usize,
    (x, y): (f64, f64),
    spacing: f64,
    aside: Option<(f64, f64)>,
) -> String {
    let tip =
        escaped(&abridged(&format!("step {step}: {}", signals.summary(step).join(", ")), 400));
    let (shape, place) = match spacing >= ROOMY {
        true => (format!("r=\"{NODE_RADIUS}\""), Some((x, y))),
        false => (
            format!(
                "class=\"dot\" r=\"{:.1}\"",
                if aside.is_some() { 4.5 } else { (spacing / 2.6).clamp(1.0, 4.0) }
            ),
            aside,
        ),
    };
    let number = place
        .map_or(String::new(), |(x, y)| format!("<text x=\"{x:.1}\" y=\"{y:.1}\">{step}</text>"));
    format!(
        "<a href=\"#step-{step}\"><title>{tip}</title><circle cx=\"{x:.1}\" cy=\"{y:.1}\" {shape}/>{number}</a>\n"
    )
}

pub fn lasso(signals: &Signals) -> String {
    let (stem, cycle) = (signals.loop_start, signals.length - signals.loop_start);
    let radius = (cycle as f64 * 64.0 / TAU).clamp(52.0, 190.0);
    let stem_spacing = ((WIDTH - 2.0 * radius - 90.0) / stem.max(1) as f64).min(80.0);
    let left = (WIDTH - 2.0 * radius - stem_spacing * stem as f64) / 2.0;
    let (joint, middle) = (left + stem_spacing * stem as f64, radius + 36.0);
    let around = |turn: f64, distance: f64| {
        (
            joint + radius + distance * (PI + TAU * turn).cos(),
            middle + distance * (PI + TAU * turn).sin(),
        )
    };
    let mut svg = format!(
        "<svg class=\"lasso\" role=\"img\" aria-label=\"the lasso\" viewBox=\"0 0 {WIDTH} {:.0}\">\n<g class=\"stem\">",
        2.0 * middle
    );
    _ = writeln!(
        svg,
        "<path d=\"M{:.1} {middle:.1}H{joint:.1}\"/>{}",
        left - 36.0,
        arrowhead((left - 22.0, middle), 0.0)
    );
    let stride = label_stride(stem_spacing, ROOMY);
    for step in 0..stem {
        let x = left + stem_spacing * step as f64;
        if stem_spacing >= ROOMY {
            svg.push_str(&arrowhead((x + stem_spacing / 2.0, middle), 0.0));
        }
        let numbered = step % stride == 0 && joint - x > 24.0;
        svg.push_str(&node(
            signals,
            step,
            (x, middle),
            stem_spacing,
            numbered.then_some((x, middle - 16.0)),
        ));
    }
    if stem > 0 {
        _ = write!(
            svg,
            "<text class=\"caption\" x=\"{:.1}\" y=\"{:.1}\">stem: {}</text>",
            (left + joint) / 2.0 - 24.0,
            middle + 34.0,
            counted(stem, "step")
        );
    }
    _ = write!(
        svg,
        "</g>\n<g class=\"cycle\"><path d=\"M{joint:.1} {middle:.1}a{radius:.1} {radius:.1} 0 0 1 {0:.1} 0a{radius:.1} {radius:.1} 0 0 1 -{0:.1} 0\"/>",
        2.0 * radius
    );
    let spacing = TAU * radius / cycle as f64;
    let (stride, arrows) = (label_stride(spacing, ROOMY), if spacing >= ROOMY { cycle } else { 4 });
    for turn in (0..arrows).map(|arrow| (arrow as f64 + 0.5) / arrows as f64) {
        svg.push_str(&arrowhead(
            around(turn, if spacing >= ROOMY { radius } else { radius - 16.0 }),
            TAU * turn - PI / 2.0,
        ));
    }
    // The first step of the cycle comes last, so that its ring covers the dots beside it.
    for (offset, step) in (stem..signals.length).enumerate().rev() {
        let (turn, from_joint) =
            (offset as f64 / cycle as f64, offset.min(cycle - offset) as f64 * spacing);
        let aside = (step % stride == 0 && from_joint > 30.0).then(|| around(turn, radius + 20.0));
        svg.push_str(&node(
            signals,
            step,
            around(turn, radius),
            if offset == 0 { ROOMY } else { spacing },
            aside,
        ));
    }
    let caption = |rise: f64, text: &str| {
        format!(
            "<text class=\"caption\" x=\"{:.1}\" y=\"{:.1}\">{text}</text>",
            joint + radius,
            middle + rise
        )
    };
    svg + &caption(-9.0, "cycle:") + &caption(9.0, &counted(cycle, "step")) + "</g>\n</svg>\n"
}

pub fn timeline(signals: &Signals) -> String {
    let all = || signals.columns.iter().chain(&signals.values);
    let is_crowded = all().count() > 24;
    let rows = all()
        .filter(|signal| !is_crowded || !signal.levels.iter().all_equal())
        .take(MOST_ROWS)
        .collect_vec();
    let names = rows.iter().map(|signal| abridged(&printable(&signal.name), 32)).collect_vec();
    let margin =
        names.iter().map(|name| columns(name)).fold(4, usize::max) as f64 * CHARACTER + 14.0;
    let has_text = rows.iter().any(|signal| matches!(signal.levels[0], Level::Text(_)));
    let cell =
        ((WIDTH - margin) / signals.length as f64).clamp(if has_text { 30.0 } else { 4.0 }, 160.0);
    let (width, height) = (cell * signals.length as f64, ROW * (rows.len() + 1) as f64);
    let mut html =
        format!("<div class=\"timeline\"><svg width=\"{margin:.0}\" height=\"{height}\">");
    for (row, name) in ["step"].into_iter().chain(names.iter().map(String::as_str)).enumerate() {
        _ = write!(
            html,
            "<text x=\"{:.0}\" y=\"{}\">{}</text>",
            margin - 8.0,
            ROW * row as f64 + 17.0,
            escaped(name)
        );
    }
    let start = cell * signals.loop_start as f64;
    _ = write!(
        html,
        "</svg><div><svg width=\"{:.0}\" height=\"{height}\"><rect class=\"shade\" x=\"{start:.1}\" width=\"{:.1}\" height=\"{height}\"/>",
        width + 20.0,
        width - start
    );
    for step in (0..signals.length).step_by(label_stride(cell, 32.0)) {
        _ = write!(html, "<text x=\"{:.1}\" y=\"17\">{step}</text>", cell * step as f64 + 2.0);
    }
    rows.iter()
        .zip(1..)
        .for_each(|(signal, row)| html.push_str(&wave(signal, cell, ROW * f64::from(row) + 3.0)));
    html.push_str("</svg></div></div>\n");
    let hidden = all().count() - rows.len();
    if hidden > 0 {
        _ = writeln!(
            html,
            "<p>Left out, as constant or past the first {MOST_ROWS} rows: {}. The table has them all.</p>",
            counted(hidden, "signal")
        );
    }
    html
}

fn wave(signal: &Signal, cell: f64, top: f64) -> String {
    let (mut svg, mut line, mut x, height) = (String::new(), String::new(), 0.0, ROW - 7.0);
    for (count, level) in signal.levels.iter().dedup_with_count() {
        let width = cell * count as f64;
        let frame = format!("x=\"{x:.1}\" y=\"{top}\" width=\"{width:.1}\" height=\"{height}\"");
        match level {
            Level::Bit(high) => {
                _ = write!(
                    line,
                    "{}{x:.1} {}h{width:.1}",
                    if line.is_empty() { 'M' } else { 'L' },
                    if *high { top } else { top + height }
                );
                svg.extend(high.then(|| format!("<rect class=\"high\" {frame}/>")));
            }
            Level::Text(text) => {
                let (text, room) = (printable(text), ((width - 6.0) / CHARACTER) as usize);
                let shown = if columns(&text) <= room {
                    text.clone()
                } else if room > 2 {
                    abridged(&text, room - 1)
                } else {
                    String::new()
                };
                _ = write!(
                    svg,
                    "<text x=\"{:.1}\" y=\"{}\">{}</text><rect class=\"value\" {frame}><title>{}</title></rect>",
                    x + 4.0,
                    top + 14.0,
                    escaped(&shown),
                    escaped(&text)
                );
            }
        }
        x += width;
    }
    svg.extend((!line.is_empty()).then(|| format!("<path class=\"wave\" d=\"{line}\"/>")));
    svg + "\n"
}
