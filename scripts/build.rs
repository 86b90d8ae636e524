//! Links the C++ library into the command, where the compiler has it as an archive.
//!
//! Loading the shared one is a third of the time of a small query. Programs that use the Rust
//! library are linked as before.

use std::env;
use std::path::PathBuf;
use std::process::Command;

const ARCHIVE: &str = "libstdc++.a";
const COMPILER_SETTINGS: [&str; 4] = ["CXX", "HOST_CXX", "CXXFLAGS", "CXXSTDLIB"];

fn main() {
    println!("cargo::rerun-if-changed=scripts/build.rs");
    for name in COMPILER_SETTINGS {
        println!("cargo::rerun-if-env-changed={name}");
    }
    if let Some(folder) = folder_with_archive() {
        // The linker takes the first `stdc++` on its path, and in this folder is no shared one.
        println!("cargo::rustc-link-arg-bins=-L{}", folder.display());
    }
}

/// A folder with nothing but a copy of the archive. There is none unless this is a plain build for
/// the Linux that it runs on, with the system's own compiler.
fn folder_with_archive() -> Option<PathBuf> {
    let target = env::var("TARGET").ok()?;
    let is_plain = env::var_os("CARGO_FEATURE_CADICAL").is_some()
        && env::var("HOST").is_ok_and(|host| host == target)
        && target.ends_with("-linux-gnu")
        && COMPILER_SETTINGS.iter().all(|name| env::var_os(name).is_none());
    if !is_plain {
        return None;
    }
    let found = Command::new("c++").arg(format!("-print-file-name={ARCHIVE}")).output().ok()?;
    let folder = PathBuf::from(env::var_os("OUT_DIR")?);
    let archive = std::fs::read(String::from_utf8(found.stdout).ok()?.trim_end()).ok()?;
    std::fs::write(folder.join(ARCHIVE), archive).ok()?;
    Some(folder)
}
