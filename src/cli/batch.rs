//! `audit --batch`: many claims, one a line.
//!
//! The file may come from the tool under audit, so no line gets to run a program.

use std::collections::BTreeMap;
use std::path::Path;

use clap::Parser;
use minlasso::Format;
use serde_json::{Map, Value, json};

use super::arguments::{Audit, cause_of};
use super::console::Console;
use super::exit::{Ended, Exit, Failure};
use super::shared_arguments::{Limits, Question, Search};
use super::values::open;
use super::{interrupt, operations};

/// What the lines so far have come to.
struct Summary {
    counts: BTreeMap<String, usize>,
    highest: Exit,
    /// The greatest ratio of a claim to the best witness, and its line.
    worst: Option<(f64, usize)>,
}

/// Prints a line of JSON for each claim, and then the summary.
pub fn audit(file: &Path, shared: &Audit, console: &Console) -> Ended {
    let input = open(file)?;
    let text = console.session(&shared.search, &shared.limits).wait_for(move || input.text())?;
    let mut summary = Summary::new();
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        let fields = summary.add(number, judge(line, shared, console))?;
        console.print(format!("{}\n", Value::Object(fields)))?;
        if interrupt::has_come() {
            summary.highest = summary.highest.max(Exit::Undecided);
            break;
        } else if console.is_closed() {
            break;
        }
    }
    console.print(format!("{}\n", json!({"summary": summary.fields()})))?;
    Ok(summary.highest)
}

impl Summary {
    /// The summary of no lines.
    fn new() -> Self {
        let kinds = ["shortest", "longer", "invalid", "undecided", "errors"];
        Self { counts: kinds.map(|kind| (kind.into(), 0)).into(), highest: Exit::Yes, worst: None }
    }

    /// Counts the result of a line, and gives its fields.
    fn add(
        &mut self,
        line: usize,
        result: Result<minlasso::Audit, Failure>,
    ) -> Result<Map<String, Value>, Failure> {
        let mut fields = Map::from_iter([("line".into(), json!(line))]);
        match result {
            Ok(audit) => {
                let own: Map<_, _> =
                    serde_json::from_str(&audit.render(Format::Json)?).unwrap_or_default();
                fields.extend(own);
                self.highest = self.highest.max(audit.verdict().into());
                if let Some(ratio) = audit.ratio()
                    && self.worst.is_none_or(|(most, _)| ratio > most)
                {
                    self.worst = Some((ratio, line));
                }
            }
            Err(failure) => {
                fields.insert("error".into(), json!(failure.to_string()));
                self.highest = self.highest.max(failure.exit());
            }
        }
        let kind = fields.get("verdict").and_then(Value::as_str).unwrap_or("errors");
        *self.counts.entry(kind.into()).or_default() += 1;
        Ok(fields)
    }

    /// The fields of the last line.
    fn fields(&self) -> Value {
        let mut fields = json!(self.counts);
        fields["claims"] = json!(self.counts.values().sum::<usize>());
        fields["worst_ratio"] = json!(self.worst.map(|(ratio, _)| ratio));
        fields["worst_line"] = json!(self.worst.map(|(_, line)| line));
        fields
    }
}

/// A JSON array of arguments or an object with `args`, arguments as in a shell, or a bare word.
fn words(line: &str) -> Result<Vec<String>, Failure> {
    let words = if line.starts_with(['[', '{']) {
        let value: Value =
            serde_json::from_str(line).map_err(|error| Failure::Usage(error.to_string()))?;
        serde_json::from_value(value.get("args").unwrap_or(&value).clone()).ok()
    } else if is_bare_word(line) {
        Some(vec!["--word".into(), line.into()])
    } else {
        shlex::split(line)
    };
    words.ok_or_else(|| {
        Failure::Usage(
            "expected the arguments of audit, with matching quotes or as a JSON array of strings"
                .into(),
        )
    })
}

/// Whether the line is a word and no list of arguments, which would have an option for its claim.
fn is_bare_word(line: &str) -> bool {
    let has_claim = ["--word", "--witness", "--length"].iter().any(|option| line.contains(option));
    (line.ends_with('}') || line.contains([';', '^'])) && !has_claim
}

/// The arguments of a line, if it may have them.
fn arguments(line: &str) -> Result<Audit, Failure> {
    let mut words = words(line)?;
    if words.first().is_none_or(|first| first != "audit") {
        words.insert(0, "audit".into());
    }
    let own = Audit::try_parse_from(words).map_err(|error| Failure::Usage(cause_of(&error)))?;
    let refusal = |options| Failure::Usage(format!("a line of a batch can have neither {options}"));
    if own.batch.is_some() || own.search.solver_command.is_some() {
        Err(refusal("--batch nor --solver-command"))
    } else if own.question.tlc_jar.is_some() || own.question.config.is_some() {
        Err(refusal("--tlc-jar nor --config"))
    } else {
        Ok(own)
    }
}

/// Audits the claim of one line, under limits of its own.
fn judge(line: &str, shared: &Audit, console: &Console) -> Result<minlasso::Audit, Failure> {
    let mut own = arguments(line)?;
    own.question = joined(shared.question.clone(), own.question);
    own.output.show.extend_from_slice(&shared.output.show);
    let limits = Limits {
        timeout: own.limits.timeout.or(shared.limits.timeout),
        memory_limit: own.limits.memory_limit.or(shared.limits.memory_limit),
    };
    let search = Search {
        engine: own.search.engine.or(shared.search.engine),
        solver: own.search.solver.or(shared.search.solver),
        threads: own.search.threads.or(shared.search.threads),
        max_length: own.search.max_length.or(shared.search.max_length),
        ..shared.search.clone()
    };
    let (query, audit) = operations::audit(&own, open, &console.session(&search, &limits))?;
    console.warn(query.warnings());
    console.warn(audit.answer().warnings());
    Ok(audit)
}

/// The parts of both, with the line's own choices going first.
fn joined(shared: Question, own: Question) -> Question {
    // TLC would evaluate the atoms of a line's formulas and automata too, and those are programs.
    let has_inputs = [&own.files, &own.system, &own.not].iter().any(|paths| !paths.is_empty());
    let has_formulas = own.spec.is_some() || !own.ltl.is_empty();
    Question {
        is_foreign: has_inputs || has_formulas || own.input_format.is_some(),
        files: [shared.files, own.files].concat(),
        system: [shared.system, own.system].concat(),
        ltl: [shared.ltl, own.ltl].concat(),
        not: [shared.not, own.not].concat(),
        weak_fair: [shared.weak_fair, own.weak_fair].concat(),
        strong_fair: [shared.strong_fair, own.strong_fair].concat(),
        spec: own.spec.or(shared.spec),
        justice: own.justice.or(shared.justice),
        bad: own.bad.or(shared.bad),
        property: own.property.or(shared.property),
        invariant: own.invariant.or(shared.invariant),
        map: own.map.or(shared.map),
        config: shared.config,
        tlc_jar: shared.tlc_jar,
        measure: own.measure.or(shared.measure),
        minimize: own.minimize.or(shared.minimize),
        input_format: own.input_format.or(shared.input_format),
        ltl_syntax: own.ltl_syntax.or(shared.ltl_syntax),
    }
}
