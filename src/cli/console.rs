//! Results go to standard output; progress, warnings and errors go to standard error.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use minlasso::{Progress, Style, printable};

use super::exit::{Exit, Failure};
use super::interrupt;
use super::session::Session;
use super::shared_arguments::{Limits, Output, Search};

/// The status line shows once a command has run this long, and is redrawn as often.
const REDRAW_MILLISECONDS: u64 = 250;
/// A status line that wrapped could not be erased.
const LONGEST_STATUS: usize = 78;
const ERASE_LINE: &str = "\r\x1b[K";

/// The two output streams. Clones share their state.
#[derive(Clone)]
pub struct Console {
    quiet: bool,
    verbose: bool,
    began: Instant,
    /// When the status line was last drawn, in milliseconds; 0 while there is none.
    drawn: Arc<AtomicU64>,
    closed: Arc<AtomicBool>,
}

/// Whether the stream understands colours and erasing.
fn is_capable(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

impl Console {
    /// A console for the options `-q` and `-v`.
    pub fn new(quiet: bool, verbose: bool) -> Self {
        let began = Instant::now();
        Self { quiet, verbose, began, drawn: Arc::default(), closed: Arc::default() }
    }

    /// A session that Ctrl-C ends, and whose progress shows here.
    pub fn session(&self, search: &Search, limits: &Limits) -> Session {
        let mut session = Session::new(search, limits, interrupt::flag());
        if self.verbose || !self.quiet && is_capable(&io::stderr()) {
            let console = self.clone();
            session.options = session.options.progress(move |progress| console.progress(progress));
        }
        session
    }

    /// How answers are written here.
    pub fn style(&self, output: &Output) -> Style {
        let colour = is_capable(&io::stdout())
            && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let style = Style::from(minlasso::Format::from(output.format()));
        style.full(output.full).colour(colour).verbose(self.verbose)
    }

    /// Writes a result.
    pub fn print(&self, text: impl AsRef<[u8]>) -> Result<(), Failure> {
        self.clear_status();
        let mut out = io::stdout().lock();
        self.written(out.write_all(text.as_ref()).and_then(|()| out.flush()))
    }

    /// Takes the result of a write. A reader that has seen enough, such as `head`, is no error.
    pub fn written(&self, result: io::Result<()>) -> Result<(), Failure> {
        match result {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                self.closed.store(true, Relaxed);
                Ok(())
            }
            other => other.map_err(Failure::Output),
        }
    }

    /// Whether nobody reads the results any more.
    pub fn is_closed(&self) -> bool {
        self.closed.load(Relaxed)
    }

    /// Writes a line that is escaped already.
    fn say(&self, line: &str) {
        self.clear_status();
        _ = writeln!(io::stderr(), "{line}");
    }

    /// Writes a line that `-q` hides.
    pub fn note(&self, text: &str) {
        if !self.quiet {
            self.alert(text);
        }
    }

    /// For what the user asked for and does not get, which even `-q` does not hide.
    pub fn alert(&self, text: &str) {
        self.say(&printable(text));
    }

    /// Writes the warnings of a query or an answer.
    pub fn warn(&self, warnings: &[String]) {
        for warning in warnings {
            self.note(&format!("warning: {warning}"));
        }
    }

    /// Reports why the command gives no answer.
    pub fn fail(&self, failure: &Failure) -> Exit {
        self.say(&format!("error: {failure}"));
        failure.exit()
    }

    /// Logs an event under `-v`, or updates the status line.
    fn progress(&self, progress: &Progress) {
        let seconds = progress.elapsed.as_secs_f64();
        let upper = progress.upper_bound.map_or("∞".into(), |upper| upper.to_string());
        let interval = format!("[{}, {upper}]", progress.lower_bound);
        match (&progress.reading, &progress.event) {
            (Some(reading), _) if self.verbose => self.note(&format!("{seconds:8.3} s  {reading}")),
            (Some(reading), _) => self.draw_status(&format!("{reading}  {seconds:.1} s")),
            (_, Some(event)) if self.verbose => {
                self.note(&format!("{seconds:8.3} s  {interval}  {event}"));
            }
            _ => self.draw_status(&format!("searching {interval}  {seconds:.1} s")),
        }
    }

    /// Replaces the status line of a terminal, unless that was done a moment ago.
    fn draw_status(&self, status: &str) {
        let now = u64::try_from(self.began.elapsed().as_millis()).unwrap_or(u64::MAX);
        if is_capable(&io::stderr()) && now >= self.drawn.load(Relaxed) + REDRAW_MILLISECONDS {
            self.drawn.store(now, Relaxed);
            let status: String = printable(status).chars().take(LONGEST_STATUS).collect();
            _ = write!(io::stderr(), "{ERASE_LINE}{status}");
        }
    }

    /// Erases the status line, if there is one.
    pub fn clear_status(&self) {
        if self.drawn.swap(0, Relaxed) > 0 {
            _ = write!(io::stderr(), "{ERASE_LINE}");
        }
    }
}
