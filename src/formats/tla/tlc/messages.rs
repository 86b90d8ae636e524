//! What TLC says of itself under `-tool`, where each message is framed and has a number.

use std::collections::VecDeque;

const START: &str = "@!@!@STARTMSG ";
const END: &str = "@!@!@ENDMSG ";

/// TLC's numbers for some of its messages.
pub mod code {
    pub const NESTED_EXPRESSIONS: u32 = 2103;
    pub const INVARIANT_VIOLATED_INITIALLY: u32 = 2107;
    pub const INVARIANT_VIOLATED: u32 = 2110;
    pub const ACTION_PROPERTY_VIOLATED: u32 = 2112;
    pub const BEHAVIOUR_FOLLOWS: u32 = 2121;
    pub const NESTED_VALUES: u32 = 2147;
    pub const SUCCESS: u32 = 2193;
    pub const STATISTICS: u32 = 2199;
    pub const VERSION: u32 = 2262;
    pub const SLOW_COLLECTOR: u32 = 2401;
}

/// Only the end of what is printed outside messages can explain a failure.
const MOST_LOOSE_LINES: usize = 200;
/// A message may hold whole states.
const LONGEST_MESSAGE: usize = 1 << 16;

/// How bad a message is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Note,
    Warning,
    Error,
    /// A state of a trace.
    State,
}

/// One message, with the text of those nested in it.
#[derive(Debug)]
pub struct Message {
    pub code: u32,
    pub severity: Severity,
    pub text: String,
}

/// The messages of a run.
#[derive(Default)]
pub struct Messages {
    all: Vec<Message>,
    depth: usize,
    has_error: bool,
    /// The last lines outside messages: SANY's, Java's and the specification's own.
    loose: VecDeque<String>,
}

impl Messages {
    /// Takes the next line that no hook has printed.
    pub fn take(&mut self, line: &str) {
        if let Some(frame) = line.strip_prefix(START) {
            self.depth += 1;
            if self.depth == 1 {
                self.start(frame);
            }
        } else if line.starts_with(END) {
            self.depth = self.depth.saturating_sub(1);
        } else if let Some(message) = self.all.last_mut().filter(|_| self.depth > 0) {
            if message.severity != Severity::State && message.text.len() < LONGEST_MESSAGE {
                message.text.push_str(line);
                message.text.push('\n');
            }
        } else {
            if self.loose.len() == MOST_LOOSE_LINES {
                self.loose.pop_front();
            }
            self.loose.push_back(line.into());
        }
    }

    /// Opens a message, whose frame has the form `code:severity @!@!@`.
    fn start(&mut self, frame: &str) {
        let (code, rest) = frame.split_once(':').unwrap_or_default();
        let severity = match rest.chars().next() {
            Some('1' | '2') => Severity::Error,
            Some('3') => Severity::Warning,
            Some('4') => Severity::State,
            _ => Severity::Note,
        };
        self.has_error |= severity == Severity::Error;
        self.all.push(Message { code: code.parse().unwrap_or(0), severity, text: String::new() });
    }

    /// Whether there was an error. After one, TLC evaluates things again to explain it.
    pub fn has_error(&self) -> bool {
        self.has_error
    }

    /// The messages of one severity.
    pub fn of(&self, severity: Severity) -> impl Iterator<Item = &Message> {
        self.all.iter().filter(move |message| message.severity == severity)
    }

    /// The text of the last message with this number.
    pub fn text(&self, code: u32) -> Option<&str> {
        self.all.iter().rfind(|message| message.code == code).map(|message| message.text.trim())
    }

    /// `TLC` and the number that it gives itself.
    pub fn version(&self) -> String {
        let mut words = self.text(code::VERSION).unwrap_or_default().split_whitespace();
        let number = words.find(|word| word.starts_with(|first: char| first.is_ascii_digit()));
        number.map_or("TLC".into(), |number| format!("TLC {number}"))
    }

    /// The last lines that were printed outside messages.
    pub fn loose_text(&self) -> String {
        self.loose.iter().flat_map(|line| [line, "\n"]).collect()
    }

    /// The number of states, if TLC has explored the successors of every one.
    pub fn complete_count(&self) -> Option<usize> {
        self.text(code::SUCCESS).filter(|_| !self.has_error)?;
        let statistics = self.text(code::STATISTICS)?;
        let count_before = |words: &str| -> Option<usize> {
            let number = statistics.split_once(words)?.0.rsplit(' ').next()?;
            number.replace(|sign: char| !sign.is_ascii_digit(), "").parse().ok()
        };
        count_before(" distinct states").filter(|_| count_before(" states left") == Some(0))
    }

    /// Whether the first error is that a hook has asked TLC to stop.
    pub fn was_stopped_by_hook(&self) -> bool {
        let violations = [
            code::INVARIANT_VIOLATED_INITIALLY,
            code::INVARIANT_VIOLATED,
            code::ACTION_PROPERTY_VIOLATED,
        ];
        self.of(Severity::Error).next().is_some_and(|first| violations.contains(&first.code))
    }
}
