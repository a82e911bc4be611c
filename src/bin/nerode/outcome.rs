//! How a command ends: its result goes in, a message and an exit status come out.
//!
//! The status is 0 for yes, 1 for no and 2 for trouble. A reader that closes the pipe is not
//! trouble; any other failure to write is.

use std::fmt::Display;
use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;
use std::process::ExitCode;

use crate::caret;
use crate::persona::Persona;

/// What every command returns.
pub type Outcome = Result<Status, Failure>;

/// The answer of a command that ran to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Found, equivalent, accepted, clean, or simply done.
    Yes = 0,
    /// Not found, different, rejected, or with findings.
    No = 1,
    /// Something went wrong, and a message has already said what.
    Trouble = 2,
}

impl From<bool> for Status {
    fn from(yes: bool) -> Status {
        if yes { Status::Yes } else { Status::No }
    }
}

/// Why a command stopped early.
#[derive(Debug)]
pub enum Failure {
    /// A sentence for the user, naming the place and the cause.
    Message(String),
    /// Standard output could not be written.
    Output(io::Error),
}

impl Failure {
    /// A failure that `message` describes in full.
    pub fn new(message: impl Display) -> Failure {
        Failure::Message(message.to_string())
    }

    /// A failure to read, write or understand the file at `path`.
    pub fn file(path: &Path, cause: impl Display) -> Failure {
        Failure::new(format_args!("{}: {cause}", path.display()))
    }

    /// A bad pattern, shown with carets under the bytes `span`.
    pub fn pattern(pattern: &str, span: Range<usize>, cause: impl Display) -> Failure {
        Failure::new(format_args!("bad pattern: {cause}\n{}", caret::underline(pattern, span)))
    }
}

/// Lets `?` follow a write to standard output. Other I/O goes through [`Failure::file`].
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Output(error)
    }
}

/// Says `message` on standard error, and carries on.
pub fn warn(message: impl Display) {
    // One write, so that the messages of two threads do not mix. If standard error is gone too,
    // there is nobody left to tell.
    let line = format!("{}: {message}\n", Persona::current().name());
    let _ = io::stderr().write_all(line.as_bytes());
}

/// Ends with `status` once it has been `written`. A reader that leaves early must not turn "these
/// differ" into "these are equal".
pub fn verdict(status: Status, written: io::Result<()>) -> Outcome {
    match written {
        Err(error) if !closed(&error) => Err(Failure::Output(error)),
        _ => Ok(status),
    }
}

fn closed(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}

/// Flushes the output, words any failure, and gives the exit status.
pub fn finish(outcome: Outcome, out: &mut dyn Write) -> ExitCode {
    let outcome = match out.flush() {
        Err(error) if outcome.is_ok() && !closed(&error) => Err(Failure::Output(error)),
        _ => outcome,
    };
    let status = match outcome {
        Ok(status) => status,
        Err(Failure::Output(error)) if closed(&error) => Status::Yes,
        Err(Failure::Output(error)) => {
            warn(format_args!("cannot write the output: {error}"));
            Status::Trouble
        }
        Err(Failure::Message(message)) => {
            warn(message);
            Status::Trouble
        }
    };
    ExitCode::from(status as u8)
}
