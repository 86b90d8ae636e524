//! `audit --batch`: many claims, one a line.

use std::collections::BTreeMap;
use std::path::Path;

use clap::Parser;
use minlasso::Format;
use serde_json::{Value, json};

use crate::answers;
use crate::arguments::{Audit, Limits, Question, Search};
use crate::console::Console;
use crate::exit::{Ended, Exit, Failure};
use crate::session::Session;
use crate::values;

pub fn audit(file: &Path, shared: &Audit, console: &Console) -> Ended {
    let text = values::input(file).text()?;
    let mut counts = BTreeMap::from(
        ["shortest", "longer", "invalid", "undecided", "errors"]
            .map(|verdict| (verdict.to_owned(), 0usize)),
    );
    let (mut highest, mut worst) = (Exit::Yes, None::<(f64, usize)>);
    let lines = (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));
    for (number, line) in lines.take_while(|_| !console.is_closed()) {
        let mut fields = json!({"line": number});
        match judge(line, shared, console) {
            Ok(audit) => {
                let rendered: Value =
                    serde_json::from_str(&audit.render(Format::Json)?).unwrap_or_default();
                rendered
                    .as_object()
                    .into_iter()
                    .flatten()
                    .for_each(|(key, value)| fields[key] = value.clone());
                highest = highest.max(audit.verdict().into());
                worst = audit
                    .ratio()
                    .filter(|&ratio| worst.is_none_or(|(most, _)| ratio > most))
                    .map(|ratio| (ratio, number))
                    .or(worst);
            }
            Err(failure) => {
                (fields["error"], highest) =
                    (json!(failure.to_string()), highest.max(failure.exit()))
            }
        }
        *counts.entry(fields["verdict"].as_str().unwrap_or("errors").into()).or_default() += 1;
        console.print(format!("{fields}\n"))?;
        if Session::is_interrupted() {
            highest = highest.max(Exit::Undecided);
            break;
        }
    }
    let mut summary = json!(counts);
    summary["claims"] = json!(counts.values().sum::<usize>());
    (summary["worst_ratio"], summary["worst_line"]) =
        (json!(worst.map(|(ratio, _)| ratio)), json!(worst.map(|(_, line)| line)));
    console.print(format!("{}\n", json!({"summary": summary}))).map(|()| highest)
}

/// A JSON array of arguments or an object with `args`, arguments as in a shell, or a bare word.
fn arguments(line: &str) -> Result<Vec<String>, Failure> {
    let words = if line.starts_with(['[', '{']) {
        let value: Value =
            serde_json::from_str(line).map_err(|error| Failure::Usage(error.to_string()))?;
        serde_json::from_value(value.get("args").unwrap_or(&value).clone()).ok()
    } else if line.ends_with('}') && !line.contains("--word") {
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

fn judge(line: &str, shared: &Audit, console: &Console) -> Result<minlasso::Audit, Failure> {
    let words = arguments(line)?;
    let words = words.strip_prefix(&["audit".into()]).unwrap_or(&words);
    let own = Audit::try_parse_from(["audit"].into_iter().chain(words.iter().map(String::as_str)))
        .map_err(|error| {
            Failure::Usage(
                error
                    .to_string()
                    .split("\n\n")
                    .next()
                    .unwrap_or_default()
                    .trim_start_matches("error: ")
                    .into(),
            )
        })?;
    // A file of claims may come from the tool under audit, so it must not get to run programs.
    if own.batch.is_some() || own.search.solver_command.is_some() {
        return Err(Failure::Usage(
            "a line of a batch can have neither --batch nor --solver-command".into(),
        ));
    }
    if own.question.tlc_jar.is_some() || own.question.config.is_some() {
        return Err(Failure::Usage(
            "a line of a batch can have neither --tlc-jar nor --config".into(),
        ));
    }
    let question = joined(&shared.question, own.question.clone());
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
    let session = Session::new(&search, &limits, console);
    let read = move || {
        let claim = answers::claim(&own)?;
        Ok([question.request()?.about(&claim).query().map(|query| (query, claim))])
    };
    let (query, claim) =
        session.in_background(read)?.next().unwrap_or(Err(minlasso::Error::Stopped))?;
    console.warn_about(&query);
    Ok(query.audit(&claim, &session.options())?)
}

/// The parts of both, with the line's own choices going first.
fn joined(shared: &Question, own: Question) -> Question {
    let shared = shared.clone();
    Question {
        from_batch: [&own.files[..], &own.system, &own.not].concat(),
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
