//! Another program as a source: a command goes in, and its output comes out, and then its verdict.
//!
//! A program is never killed, so that it can clean up. One whose output is no longer wanted finds
//! its pipe closed.

use std::io::{self, Read};
use std::process::{Child, ChildStdout, Command, ExitStatus, Stdio};
use std::thread::{self, JoinHandle};

use crate::grep::system;

/// How much of a program's standard error is kept for the message: a screenful.
const MAX_COMPLAINT: u64 = 2 << 10;

/// How the runtimes that outlive a write to a closed pipe, such as Python's and Node's, name it.
const CLOSED_PIPE: [&str; 2] = ["Broken pipe", "EPIPE"];

pub struct Program {
    name: String,
    child: Child,
    /// Drains standard error, which could otherwise fill up and stop the program.
    complaint: JoinHandle<Vec<u8>>,
}

impl Program {
    pub fn start(command: &mut Command) -> io::Result<(Program, ChildStdout)> {
        let name = command.get_program().display().to_string();
        let (mut errors, error_end) = io::pipe()?;
        let complaint = thread::Builder::new().spawn(move || {
            let mut kept = Vec::new();
            // A failure to read the complaint only makes it shorter.
            let _ = errors.by_ref().take(MAX_COMPLAINT).read_to_end(&mut kept);
            let _ = io::copy(&mut errors, &mut io::sink());
            kept
        })?;
        let spawned = command.stdout(Stdio::piped()).stderr(error_end).spawn();
        // The command holds our copy of the pipe, which would keep the thread reading for ever.
        command.stderr(Stdio::null());
        let mut child = spawned
            .map_err(|error| io::Error::new(error.kind(), format!("cannot run {name}: {error}")))?;
        let output = child.stdout.take().expect("the output was asked for");
        Ok((Program { name, child, complaint }, output))
    }

    /// Waits for the program, whose output has been dropped, and fails if it did. Unless that
    /// output was `read_to_end`, a failure that the closed pipe explains is not the program's own.
    pub fn finish(mut self, read_to_end: bool) -> io::Result<()> {
        let status = self.child.wait()?;
        if status.success() {
            return Ok(());
        }
        let complaint = self.complaint.join().unwrap_or_default();
        let complaint = String::from_utf8_lossy(&complaint);
        if !read_to_end && blames_closed_pipe(status, complaint.trim()) {
            return Ok(());
        }
        let message = format!("{} failed ({status}) {}", self.name, complaint.trim());
        Err(io::Error::other(message.trim_end()))
    }
}

/// `cat "$1" || exit 1` fails without a word when the pipe closes, so silence counts too.
fn blames_closed_pipe(status: ExitStatus, complaint: &str) -> bool {
    system::ended_by_closed_pipe(status)
        || complaint.is_empty()
        || CLOSED_PIPE.iter().any(|name| complaint.contains(name))
}
