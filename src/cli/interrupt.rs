//! Ctrl-C and its relatives.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Once};

use minlasso::Cancel;
use signal_hook::consts::{SIGINT, SIGTERM};

/// Set by a signal.
static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
/// While this is set, a signal ends the process as if there were no handler.
static ENDS_PROCESS: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// The flag that a signal sets from now on, in place of ending the process.
pub fn flag() -> Cancel {
    static HANDLERS: Once = Once::new();
    HANDLERS.call_once(|| {
        for signal in [SIGINT, SIGTERM].into_iter().chain(hangup()) {
            // Without a handler a signal still ends the process, only with no answer.
            _ = signal_hook::flag::register_conditional_default(signal, Arc::clone(&ENDS_PROCESS));
            _ = signal_hook::flag::register(signal, Arc::clone(&INTERRUPTED));
        }
    });
    Arc::clone(&INTERRUPTED).into()
}

/// The signal that the terminal has closed. `nohup` ignores it and leaves the output on no
/// terminal, and a handler would undo that.
fn hangup() -> Option<i32> {
    #[cfg(unix)]
    let signal = Some(signal_hook::consts::SIGHUP);
    #[cfg(not(unix))]
    let signal = None;
    signal.filter(|_| io::stdout().is_terminal() || io::stderr().is_terminal())
}

/// Whether a signal has come.
pub fn has_come() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// Lets signals end the process again, for work that has no partial answer and no child.
pub fn let_end_process() {
    ENDS_PROCESS.store(true, Ordering::SeqCst);
}

/// Stops whatever is still being read, and waits until TLC has ended and its folder is gone.
pub fn end_all_reading() {
    INTERRUPTED.store(true, Ordering::Relaxed);
    minlasso::wait_for_tlc();
}
