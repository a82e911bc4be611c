//! Another program as a reader: a command goes in, and its output comes out. If it fails, the last
//! read fails with what it had to say.

use std::io::{self, Read};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::thread::{self, JoinHandle};

/// How much of a program's standard error is kept for the message: a screenful.
const MAX_COMPLAINT: u64 = 2 << 10;

pub struct Program {
    name: String,
    child: Child,
    output: ChildStdout,
    /// Drains standard error, which could otherwise fill up and stop the program.
    complaint: Option<JoinHandle<Vec<u8>>>,
}

impl Program {
    pub fn start(command: &mut Command) -> io::Result<Program> {
        let name = command.get_program().display().to_string();
        let spawned = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut child = spawned
            .map_err(|error| io::Error::new(error.kind(), format!("cannot run {name}: {error}")))?;
        let (Some(output), Some(mut errors)) = (child.stdout.take(), child.stderr.take()) else {
            unreachable!("both streams were asked for")
        };
        let mut program = Program { name, child, output, complaint: None };
        program.complaint = Some(thread::Builder::new().spawn(move || {
            let mut kept = Vec::new();
            // A failure to read the complaint only makes it shorter.
            let _ = errors.by_ref().take(MAX_COMPLAINT).read_to_end(&mut kept);
            let _ = io::copy(&mut errors, &mut io::sink());
            kept
        })?);
        Ok(program)
    }

    fn verdict(&mut self) -> io::Result<()> {
        let status = self.child.wait()?;
        if status.success() {
            return Ok(());
        }
        let complaint = self.complaint.take().and_then(|thread| thread.join().ok());
        let complaint = String::from_utf8_lossy(complaint.as_deref().unwrap_or_default());
        let message = format!("{} failed ({status}) {}", self.name, complaint.trim());
        Err(io::Error::other(message.trim_end()))
    }
}

impl Read for Program {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.output.read(buffer)? {
            0 if !buffer.is_empty() => self.verdict().map(|()| 0),
            length => Ok(length),
        }
    }
}

/// A search that ends early leaves no program behind.
impl Drop for Program {
    fn drop(&mut self) {
        // Both fail only if it has gone already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
