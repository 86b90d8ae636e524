//! Results go to standard output; progress, warnings and errors go to standard error.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use minlasso::{Progress, Query, Style};

use crate::arguments::Output;
use crate::exit::{Exit, Failure};
use crate::values::Format;

/// A search shows its interval once it has run this long, and redraws it as often.
const REDRAW_MILLISECONDS: u64 = 250;

#[derive(Clone)]
pub struct Console {
    quiet: bool,
    verbose: bool,
    /// When the status line was last drawn; 0 while there is none.
    drawn: Arc<AtomicU64>,
    closed: Arc<AtomicBool>,
}

fn is_capable(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

impl Output {
    pub fn format(&self) -> Format {
        if self.json { Format::Json } else { self.format.unwrap_or(Format::Text) }
    }

    pub fn style(&self) -> Style {
        let colour = is_capable(&io::stdout())
            && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        Style::from(minlasso::Format::from(self.format())).full(self.full).colour(colour)
    }
}

impl Console {
    pub fn new(quiet: bool, verbose: bool) -> Self {
        Self { quiet, verbose, drawn: Arc::default(), closed: Arc::default() }
    }

    pub fn print(&self, text: impl AsRef<[u8]>) -> Result<(), Failure> {
        self.clear_status();
        let mut out = io::stdout().lock();
        self.written(out.write_all(text.as_ref()).and_then(|()| out.flush()))
    }

    /// A reader that has seen enough, such as `head`, is no error.
    pub fn written(&self, result: io::Result<()>) -> Result<(), Failure> {
        match result {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                self.closed.store(true, Relaxed)
            }
            other => other.map_err(Failure::Output)?,
        }
        Ok(())
    }

    pub fn is_closed(&self) -> bool {
        self.closed.load(Relaxed)
    }

    fn say(&self, line: &str) {
        self.clear_status();
        _ = writeln!(io::stderr(), "{line}");
    }

    pub fn note(&self, text: &str) {
        if !self.quiet {
            self.say(&printable(text));
        }
    }

    /// For what the user asked for and does not get, which even `-q` does not hide.
    pub fn alert(&self, text: &str) {
        self.say(&printable(text));
    }

    pub fn warn_about(&self, query: &Query) {
        query.warnings().iter().for_each(|warning| self.note(&format!("warning: {warning}")));
    }

    pub fn fail(&self, failure: &Failure) -> Exit {
        self.say(&format!("error: {failure}"));
        failure.exit()
    }

    /// Whether [`Self::progress`] would ever show anything.
    pub fn shows_progress(&self) -> bool {
        self.verbose || !self.quiet && is_capable(&io::stderr())
    }

    pub fn progress(&self, progress: &Progress) {
        let upper = progress.upper_bound.map_or("∞".into(), |upper| upper.to_string());
        let (interval, seconds) =
            (format!("[{}, {upper}]", progress.lower_bound), progress.elapsed.as_secs_f64());
        let now = progress.elapsed.as_millis() as u64;
        match &progress.event {
            Some(event) if self.verbose => {
                self.note(&format!("{seconds:8.3} s  {interval}  {event}"))
            }
            None if is_capable(&io::stderr())
                && now >= self.drawn.load(Relaxed) + REDRAW_MILLISECONDS =>
            {
                self.drawn.store(now, Relaxed);
                _ = write!(io::stderr(), "\r\x1b[Ksearching {interval}  {seconds:.1} s");
            }
            _ => {}
        }
    }

    fn clear_status(&self) {
        if self.drawn.swap(0, Relaxed) > 0 {
            _ = write!(io::stderr(), "\r\x1b[K");
        }
    }
}

/// Names from users' files must not steer the terminal.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|character| {
            if character.is_control() {
                character.escape_default().to_string()
            } else {
                character.into()
            }
        })
        .collect()
}
