//! Runs Java in a temporary folder, and leaves neither behind.

use std::env;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{PoisonError, RwLock, RwLockReadGuard};
use std::time::Duration;

use tempfile::TempDir;

use super::locate::{Tools, users_class_path};
use crate::base::error::{Error, Result};
use crate::base::watch::Watch;

/// How long to sleep when Java has printed nothing new. It bounds the delay of an interrupt.
const PAUSE: Duration = Duration::from_millis(10);
/// Asking the watch costs about as much as reading a line.
const LINES_BETWEEN_CHECKS: usize = 256;

/// Each workspace holds this for reading as long as it exists.
static WORKSPACES: RwLock<()> = RwLock::new(());

/// Returns once no thread of this process is running TLC, and TLC's temporary folders are gone.
///
/// A thread ends TLC by itself when its time limit passes or it is cancelled. Call this before
/// the process exits while such a thread may still be reading a specification.
pub fn wait_for_tlc() {
    drop(WORKSPACES.write());
}

/// The folders in which to look for modules: that of the specification, and those of `CLASSPATH`.
pub fn module_folders(nearby: Option<&Path>) -> Vec<PathBuf> {
    let libraries = users_class_path().into_iter().filter(|path| path.is_dir());
    nearby.map(Path::to_path_buf).into_iter().chain(libraries).collect()
}

/// How Java is tuned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Job {
    /// It ends before an optimising compiler would pay.
    Short,
    Long,
}

/// A temporary folder in which Java can run. Dropping it removes the folder.
pub struct Workspace<'a> {
    folder: TempDir,
    tools: Tools,
    watch: &'a Watch,
    /// It comes last, so that it is released after the folder is removed.
    _presence: RwLockReadGuard<'static, ()>,
}

/// Dropping it ends the process.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

impl<'a> Workspace<'a> {
    /// Makes the folder, and finds the tools: the jar may be named, or lie in the folder `nearby`.
    pub fn new(jar: Option<&Path>, nearby: Option<&Path>, watch: &'a Watch) -> Result<Self> {
        let presence = WORKSPACES.read().unwrap_or_else(PoisonError::into_inner);
        // Nothing may start once somebody has waited for the end.
        watch.check()?;
        let parent = std::path::absolute(env::temp_dir()).map_err(Error::io(env::temp_dir()))?;
        let folder = tempfile::Builder::new().prefix("minlasso-tlc-").tempdir_in(&parent);
        let folder = folder.map_err(Error::io(&parent))?;
        let tools = Tools::find(jar, nearby, folder.path())?;
        let workspace = Self { folder, tools, watch, _presence: presence };
        // Otherwise TLC looks on the network for somebody who collects statistics of its use.
        write_file(&workspace.home().join(".tlaplus").join("esc.txt"), b"NO_STATISTICS\n")?;
        Ok(workspace)
    }

    /// The jar that is run.
    pub fn jar(&self) -> &Path {
        &self.tools.jar
    }

    /// Java's home and temporary folder.
    fn home(&self) -> PathBuf {
        self.folder.path().join("home")
    }

    /// The path of a file in Java's working folder.
    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join("modules").join(name)
    }

    /// Writes a file in Java's working folder.
    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Result<()> {
        write_file(&self.path(name), content.as_ref())
    }

    /// Runs a class with its arguments, and hands over each line that it prints as it comes.
    ///
    /// The output goes through a file: Java writes each line by itself, and through a pipe each
    /// would wake us.
    pub fn run(
        &self,
        job: Job,
        words: &[&str],
        mut take: impl FnMut(&str) -> Result<()>,
    ) -> Result<ExitStatus> {
        let path = self.folder.path().join("output");
        let output = File::create(&path).map_err(Error::io(&path))?;
        let errors = output.try_clone().map_err(Error::io(&path))?;
        let mut reader = BufReader::new(File::open(&path).map_err(Error::io(&path))?);
        let mut command = self.java(job)?;
        command.args(words).stdin(Stdio::null()).stdout(output).stderr(errors);
        let mut running = Running(command.spawn().map_err(Error::io(&self.tools.java))?);
        let mut line = Vec::new();
        let mut ended = None;
        loop {
            for _ in 0..LINES_BETWEEN_CHECKS {
                reader.read_until(b'\n', &mut line).map_err(Error::io(&path))?;
                if line.ends_with(b"\n") {
                    take(String::from_utf8_lossy(&line).trim_end_matches(['\n', '\r']))?;
                    line.clear();
                } else if let Some(status) = ended {
                    // Ctrl-C reaches Java too, and that is no failure of TLC's.
                    self.watch.check()?;
                    take(&String::from_utf8_lossy(&line))?;
                    return Ok(status);
                } else {
                    std::thread::sleep(PAUSE);
                    ended = running.0.try_wait().map_err(Error::io(&self.tools.java))?;
                    break;
                }
            }
            self.watch.check()?;
        }
    }

    /// Runs a short job, and gives all that it prints.
    pub fn output_of(&self, words: &[&str]) -> Result<String> {
        let mut output = String::new();
        self.run(Job::Short, words, |line| {
            output.push_str(line);
            output.push('\n');
            Ok(())
        })?;
        Ok(output)
    }

    /// The command up to the name of the class.
    fn java(&self, job: Job) -> Result<Command> {
        let mut command = Command::new(&self.tools.java);
        command.current_dir(self.path(""));
        // Java refuses to start with two collectors.
        let has_collector = ["JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"]
            .iter()
            .any(|variable| env::var(variable).is_ok_and(|options| options.contains("GC")));
        if !has_collector {
            command.arg("-XX:+UseSerialGC");
        }
        if job == Job::Short {
            command.arg("-XX:TieredStopAtLevel=1");
        }
        command.args([
            "-XX:-UsePerfData",
            "-Xss16m",
            "-Dfile.encoding=UTF-8",
            "-Dstdout.encoding=UTF-8",
        ]);
        // Later versions then spend no time on wrapping values.
        command.arg("-Dtlc2.value.Values.width=1000000000");
        for property in ["-Djava.io.tmpdir=", "-Duser.home="] {
            let mut option = OsString::from(property);
            option.push(self.home());
            command.arg(option);
        }
        let class_path = env::join_paths(self.tools.class_path()).map_err(|error| {
            Error::Query(format!("Java cannot be given the path {}: {error}", self.jar().display()))
        })?;
        command.arg("-cp").arg(class_path);
        Ok(command)
    }
}

/// Writes a file, and makes the folders that lead to it.
fn write_file(path: &Path, content: &[u8]) -> Result<()> {
    fs::create_dir_all(path.parent().unwrap_or(path)).map_err(Error::io(path))?;
    fs::write(path, content).map_err(Error::io(path))
}
