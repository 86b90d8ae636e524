//! Reads the lines of a BTOR2 file into terms. Each line may use only those before it.

use rustc_hash::FxHashMap;

use super::constants::constant;
use super::design::{Declared, Design};
use super::line::Line;
use super::operators::{self, BINARY, TERNARY, UNARY, describe};
use crate::base::error::{Error, Result};
use crate::base::text::{abridged, suggestion};
use crate::base::watch::Watch;
use crate::formats::MOST_MARKS;
use crate::model::sorts::Sort;
use crate::model::terms::{Operator, Term, Terms};
use crate::model::word_model::{Condition, Role};
use crate::words::blasting::MOST_GATES;
use crate::words::builder::Built;

/// The most lines of a file. The largest of the competitions have about a million.
const MOST_LINES: usize = 20_000_000;
/// How many lines are read between two looks at the clock.
const LINES_BETWEEN_CHECKS: usize = 1 << 10;
/// What a line takes in memory once it is read, roughly.
const BYTES_PER_LINE: usize = 200;
/// The keywords that are no operators, for suggestions.
const KEYWORDS: [&str; 19] = [
    "sort",
    "input",
    "state",
    "init",
    "next",
    "bad",
    "constraint",
    "fair",
    "justice",
    "output",
    "const",
    "constd",
    "consth",
    "zero",
    "one",
    "ones",
    "slice",
    "sext",
    "uext",
];

/// What an id stands for.
enum Entry {
    /// A vector of one bit is a word here.
    Sort(Sort),
    Value(Term),
    /// A line that no other may refer to.
    Statement,
}

#[derive(Default)]
struct Reader {
    design: Design,
    entries: FxHashMap<u64, Entry>,
    /// The bits of all results so far. Terms are made before gates, and must stay small too.
    bit_count: usize,
}

/// Reads a whole file. Its variables have no names yet.
pub fn read(file: &str, text: &str, watch: &Watch) -> Result<Design> {
    let mut reader = Reader::default();
    for (count, line) in text.lines().enumerate() {
        let mut line = Line::new(file, text, line);
        if count % LINES_BETWEEN_CHECKS == 0 {
            watch.check()?;
        }
        let held = reader.entries.len();
        if held >= MOST_LINES {
            return Err(line.error(format!("the file has more than {MOST_LINES} lines, the limit")));
        } else if watch.memory_limit.is_some_and(|limit| held * BYTES_PER_LINE > limit) {
            return Err(Error::TooLarge(format!("{file} does not fit the memory limit")));
        } else if !line.is_at_end() {
            reader.line(&mut line)?;
        }
    }
    if reader.entries.is_empty() {
        return Err(Error::in_file(file, "this BTOR2 file has nothing but comments"));
    }
    Ok(reader.design)
}

impl Reader {
    fn terms(&mut self) -> &mut Terms {
        &mut self.design.model.terms
    }

    /// Reads a line that is not blank.
    fn line(&mut self, line: &mut Line) -> Result<()> {
        let id: u64 = line.number("the id of the line")?;
        if id == 0 || self.entries.contains_key(&id) {
            return Err(line.error(format!("the id {id} is zero or is used twice")));
        }
        let keyword = line.word("a keyword")?;
        let entry = match keyword {
            "sort" => Entry::Sort(self.new_sort(line)?),
            "input" => Entry::Value(self.declare(line, Role::Input)?),
            "state" => Entry::Value(self.declare(line, Role::State)?),
            "init" | "next" => self.assign(line, keyword).map(|()| Entry::Statement)?,
            "bad" | "constraint" | "fair" | "justice" | "output" => {
                self.statement(line, keyword).map(|()| Entry::Statement)?
            }
            _ => Entry::Value(self.value(line, keyword)?),
        };
        line.symbol()?;
        self.entries.insert(id, entry);
        Ok(())
    }

    /// The rest of a `sort` line.
    fn new_sort(&self, line: &mut Line) -> Result<Sort> {
        let sort = match line.word("`bitvec` or `array`")? {
            "bitvec" => Sort::unsigned(line.number("a width")?),
            "array" => {
                let Sort::Word { width: index_width, .. } = self.sort(line)? else {
                    return Err(line.error("the index of an array must be a bit vector"));
                };
                Sort::Array { index_width, element: self.sort(line)?.into() }
            }
            _ => return Err(line.unexpected("`bitvec` or `array`")),
        };
        sort.check().map_err(|cause| line.error(cause))?;
        Ok(sort)
    }

    /// The sort whose id comes next.
    fn sort(&self, line: &mut Line) -> Result<Sort> {
        let id: u64 = line.number("the id of a sort")?;
        match self.entries.get(&id) {
            Some(Entry::Sort(sort)) => Ok(sort.clone()),
            _ => Err(line.error(format!("no earlier line {id} declares a sort"))),
        }
    }

    /// The value whose id comes next. A minus sign negates each bit.
    fn operand(&mut self, line: &mut Line) -> Result<Term> {
        let id: i64 = line.number("the id of an operand")?;
        let Some(&Entry::Value(term)) = self.entries.get(&id.unsigned_abs()) else {
            return Err(line.error(format!("no earlier line {} has a value", id.unsigned_abs())));
        };
        if id > 0 {
            return Ok(term);
        }
        operators::apply(self.terms(), "not", &[term]).map_err(|cause| line.error(cause))
    }

    /// An operand of one bit.
    fn condition(&mut self, line: &mut Line) -> Result<Term> {
        let term = self.operand(line)?;
        operators::expect_one_bit(self.terms(), term).map_err(|cause| line.error(cause))?;
        Ok(term)
    }

    /// The rest of an `input` or a `state` line.
    fn declare(&mut self, line: &mut Line, role: Role) -> Result<Term> {
        let sort = normalized(self.sort(line)?);
        let declared = self.design.model.declare("", role, sort);
        let (variable, term) = declared.map_err(|cause| line.error(cause))?;
        let list =
            if role == Role::State { &mut self.design.states } else { &mut self.design.inputs };
        list.push(Declared { variable, term, symbol: line.symbol()?.map(str::to_owned) });
        Ok(term)
    }

    /// The rest of an `init` or a `next` line.
    fn assign(&mut self, line: &mut Line, keyword: &str) -> Result<()> {
        let is_init = keyword == "init";
        let sort = normalized(self.sort(line)?);
        let state = self.operand(line)?;
        let Operator::State(variable) = *self.terms().operator(state) else {
            return Err(line.error(format!("the first operand of `{keyword}` must be a state")));
        };
        expect_sort(self.terms(), state, &sort).map_err(|cause| line.error(cause))?;
        let mut value = self.operand(line)?;
        let terms = self.terms();
        if is_init && terms.reads(value).free {
            return Err(line.error("an initial value must not depend on an input"));
        } else if is_init
            && let Sort::Array { index_width, element } = &sort
            && normalized((**element).clone()) == *terms.sort(value)
        {
            let element = operators::as_element(terms, value);
            let filled = element.and_then(|element| terms.fill(*index_width, element));
            value = filled.map_err(|cause| line.error(cause))?;
        }
        expect_sort(terms, value, &sort).map_err(|cause| line.error(cause))?;
        let variable = self.design.model.variable_mut(variable);
        let slot = if is_init { &mut variable.init } else { &mut variable.next };
        match slot.replace(value) {
            Some(_) => Err(line.error_at(keyword, format!("this state has a second `{keyword}`"))),
            None => Ok(()),
        }
    }

    /// The rest of a line that states a property, an assumption or an output.
    fn statement(&mut self, line: &mut Line, keyword: &str) -> Result<()> {
        let operands = match keyword {
            "output" => vec![self.operand(line)?],
            "justice" => {
                let count: usize = line.number("the number of conditions")?;
                (0..count).map(|_| self.condition(line)).collect::<Result<_>>()?
            }
            _ => vec![self.condition(line)?],
        };
        let symbol = line.symbol()?;
        let name =
            |letter: char, count: usize| symbol.map_or(format!("{letter}{count}"), str::to_owned);
        let Design { model, outputs, bad, justice, .. } = &mut self.design;
        match keyword {
            "output" => outputs.push((name('o', outputs.len()), operands[0])),
            "bad" => bad.push(Condition { name: name('b', bad.len()), term: operands[0] }),
            "constraint" => {
                let name = format!("the constraint {}", name('c', model.invariants.len()));
                model.invariants.push(Condition { name, term: operands[0] });
            }
            "fair" => {
                let name = format!("the fairness condition {}", name('f', model.justice.len()));
                model.justice.push(Condition { name, term: operands[0] });
            }
            _ => justice.push((name('j', justice.len()), operands)),
        }
        let own = match keyword {
            "justice" => justice.last().map_or(0, |(_, conditions)| conditions.len()),
            _ => 0,
        };
        if own + model.justice.len() > MOST_MARKS {
            let cause = format!(
                "a property has more than {MOST_MARKS} justice and fairness conditions, the limit"
            );
            return Err(line.error_at(keyword, cause));
        }
        Ok(())
    }

    /// Fails once the lines so far compute more bits than there may be gates.
    fn count_bits(&mut self, line: &Line, bits: usize) -> Result<()> {
        self.bit_count = self.bit_count.saturating_add(bits);
        if self.bit_count > MOST_GATES {
            return Err(line.error(format!(
                "the operators up to here could need more than {MOST_GATES} gates, the limit"
            )));
        }
        Ok(())
    }

    /// The rest of a line that has a constant or an operator.
    fn value(&mut self, line: &mut Line, keyword: &str) -> Result<Term> {
        let arities = [(1, &UNARY[..]), (2, &BINARY), (3, &TERNARY)];
        let arity =
            arities.iter().find(|(_, names)| names.contains(&keyword)).map(|(arity, _)| *arity);
        if arity.is_none() && !KEYWORDS.contains(&keyword) {
            return Err(line.error(unknown_keyword(keyword)));
        }
        let sort = self.sort(line)?;
        self.count_bits(line, sort.code_width())?;
        let built = match (arity, keyword) {
            (Some(arity), _) => {
                let operands: Vec<_> =
                    (0..arity).map(|_| self.operand(line)).collect::<Result<_>>()?;
                if keyword.ends_with("mulo") {
                    let width = self.terms().sort(operands[0]).code_width();
                    self.count_bits(line, width.saturating_mul(width))?;
                }
                operators::apply(self.terms(), keyword, &operands)
            }
            (None, "slice") => {
                let operand = self.operand(line)?;
                let highest = line.number("the highest bit")?;
                let lowest = line.number("the lowest bit")?;
                let word = operators::word(self.terms(), operand, false);
                word.and_then(|word| self.terms().extract(word, highest, lowest))
            }
            (None, "sext" | "uext") => {
                let operand = self.operand(line)?;
                let more = line.number("the number of new bits")?;
                extended(self.terms(), operand, more, keyword == "sext")
            }
            _ => {
                let Sort::Word { width, .. } = sort else {
                    return Err(line.error("a constant must be a bit vector"));
                };
                let number = constant(line, keyword, width)?;
                self.terms().word(number, width, false)
            }
        };
        let terms = self.terms();
        let term = built.and_then(|term| operators::normalized(terms, term));
        let term = term.and_then(|term| expect_sort(terms, term, &normalized(sort)).map(|()| term));
        let term = term.map_err(|cause| line.error_at(keyword, format!("`{keyword}`: {cause}")))?;
        if let Some(symbol) = line.symbol()? {
            self.design.wires.push((symbol.into(), term));
        }
        Ok(term)
    }
}

/// The sort that values of a declared sort have here.
fn normalized(sort: Sort) -> Sort {
    if sort == Sort::unsigned(1) { Sort::Boolean } else { sort }
}

/// Fails unless the term has the sort that its line declares.
fn expect_sort(terms: &Terms, term: Term, declared: &Sort) -> std::result::Result<(), String> {
    match terms.sort(term) {
        same if same == declared => Ok(()),
        other => Err(format!(
            "the line declares {}, but the value is {}",
            describe(declared),
            describe(other)
        )),
    }
}

/// A vector with more bits at the top. With none it stays the same term, so that a name that Yosys
/// gives this way is known to be that of a state or an input.
fn extended(terms: &mut Terms, operand: Term, more: usize, signed: bool) -> Built {
    let width = operators::width(terms, operand)?;
    if more == 0 {
        return Ok(operand);
    }
    let word = terms.as_word(operand, width, signed)?;
    terms.as_word(word, width.saturating_add(more), false)
}

/// The message for a keyword that BTOR2 does not have.
fn unknown_keyword(keyword: &str) -> String {
    if matches!(keyword, "var" | "root" | "cond" | "acond" | "anext") {
        return format!("`{keyword}` belongs to the older format BTOR, and only BTOR2 is read");
    }
    let known = KEYWORDS.into_iter().chain(UNARY).chain(BINARY).chain(TERNARY);
    format!("BTOR2 has no keyword `{}`{}", abridged(keyword, 40), suggestion(keyword, known))
}
