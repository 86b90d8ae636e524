//! Action patterns: `*` is a wildcard and `|` separates alternatives.

use crate::base::bits::Bits;
use crate::base::text::suggestion;
use crate::model::machine::{Dialect, Machine};

fn without_arguments(action: &str) -> &str {
    action.split_once('(').map_or(action, |(name, _)| name)
}

fn is_instance(pattern: &str, text: &str) -> bool {
    let Some((head, tail)) = pattern.split_once('*') else { return pattern == text };
    let (middle, last) = tail.rsplit_once('*').unwrap_or(("", tail));
    let inner = text.strip_prefix(head).and_then(|rest| rest.strip_suffix(last));
    inner
        .and_then(|inner| {
            middle.split('*').try_fold(inner, |rest, piece| Some(rest.split_once(piece)?.1))
        })
        .is_some()
}

/// The actions that match. Labels may hold `|` and `*` themselves, so one that is the whole
/// pattern matches alone.
pub fn matching(machine: &Machine, pattern: &str) -> Bits {
    let actions = || (0..).zip(&machine.actions);
    if let Some((index, _)) =
        actions().find(|(_, action)| pattern.contains('|') && *action == pattern)
    {
        return Bits::single(index);
    }
    let fits = |alternative: &str, action: &str| {
        let alternative = alternative.trim();
        is_instance(alternative, action)
            || machine.dialect == Dialect::Tlc
                && is_instance(alternative, without_arguments(action))
    };
    actions()
        .filter(|(_, action)| pattern.split('|').any(|alternative| fits(alternative, action)))
        .map(|(index, _)| index)
        .collect()
}

/// Says which alternative of the pattern matches no action of any machine, if one does not.
pub fn check(machines: &[&Machine], pattern: &str) -> Result<(), String> {
    let known = || {
        machines.iter().flat_map(|machine| {
            machine.actions.iter().map(move |action| (machine, action.as_str()))
        })
    };
    let is_unknown = |alternative: &&str| {
        machines.iter().all(|machine| matching(machine, alternative).is_empty())
    };
    match pattern.split('|').find(is_unknown) {
        Some(unknown) if known().all(|(_, action)| action != pattern) => {
            let names = known().map(|(machine, action)| {
                if machine.dialect == Dialect::Tlc { without_arguments(action) } else { action }
            });
            let help = match suggestion(unknown, names.filter(|name| !name.is_empty())) {
                nearest if nearest.is_empty() => {
                    "; no system has named actions (TLC writes them with `-dump dot,actionlabels`)"
                        .into()
                }
                nearest => nearest,
            };
            Err(format!("no action matches `{}`{help}", unknown.trim()))
        }
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::is_instance;

    #[test]
    fn stars_match_any_text_but_pieces_do_not_overlap() {
        assert!(
            is_instance("*", "") && is_instance("a*c*e", "abcde") && is_instance("r1(*", "r1(d1)")
        );
        assert!(
            !is_instance("ab*ba", "aba") && !is_instance("a*c*c", "abc") && !is_instance("a", "ab")
        );
    }
}
