//! The options of a player, each a set of paths from which the opponent picks one.

use itertools::Itertools;

use super::relation::{Path, Relations};
use crate::base::meter::{Meter, Metered};

/// Alternatives, of which none contains another.
pub type Options = Vec<Vec<Path>>;

/// Each option with each way to go on from the end of `path`.
pub fn continued(
    mut options: Options,
    path: Path,
    ways: &[Vec<Path>],
    relations: &mut Relations,
    meter: &Meter,
) -> Metered<Options> {
    let mut append = |option: &mut Vec<Path>, way: &[Path]| {
        for step in way {
            let marks = relations.union(path.marks, step.marks);
            option.push(Path { from: path.from, to: step.to, marks });
        }
    };
    if let [way] = ways {
        meter.tick(options.len() * (1 + way.len()))?;
        for option in &mut options {
            append(option, way);
        }
        return Ok(options);
    }
    let mut longer = Vec::new();
    for (option, way) in options.iter().cartesian_product(ways) {
        meter.tick(10 + option.len())?;
        let mut option = option.clone();
        append(&mut option, way);
        longer.push(option);
    }
    least(longer, relations, meter)
}

/// Drops each option that leaves the opponent more than another does.
pub fn least(mut options: Options, relations: &mut Relations, meter: &Meter) -> Metered<Options> {
    for option in &mut options {
        relations.normalize(option);
    }
    options.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    let mut kept = Options::new();
    for option in options {
        meter.tick((1 + kept.len()) * (1 + option.len()))?;
        if !kept.iter().any(|smaller| relations.contains(&option, smaller)) {
            kept.push(option);
        }
    }
    Ok(kept)
}
