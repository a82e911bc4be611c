//! A folder of files, and a way to run `nerode grep` in it.

use std::fs;
use std::io::Write;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

pub const NERODE: &str = env!("CARGO_BIN_EXE_nerode");

pub struct Folder {
    root: TempDir,
    /// Whether the binary is started under the name `rg`.
    is_ripgrep: bool,
}

/// How a run ended, with its output as text.
#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Run {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let status = output.status.code().expect("no signal ends it");
        Run { status, stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }
}

impl Folder {
    pub fn new<T: AsRef<[u8]>>(files: &[(&str, T)]) -> Folder {
        let folder = Folder { root: TempDir::new().unwrap(), is_ripgrep: false };
        files.iter().for_each(|(name, content)| folder.write(name, content));
        folder
    }

    pub fn with_ripgrep(self) -> Folder {
        Folder { is_ripgrep: true, ..self }
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.root.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    /// `program`, to be run here, with this folder as the home that git's settings come from.
    pub fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.root.path()).env("HOME", self.root.path());
        for variable in ["XDG_CONFIG_HOME", "NERODE_CONFIG_PATH", "RIPGREP_CONFIG_PATH"] {
            command.env_remove(variable);
        }
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// `nerode grep`, or `rg`, with `arguments`, which are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(NERODE);
        if self.is_ripgrep { command.arg0("rg") } else { command.arg("grep") }
            .args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    /// Runs a shell script, in which `$0` is the binary.
    pub fn shell(&self, script: &str) -> Run {
        self.program("sh").args(["-c", script, NERODE]).output().unwrap().into()
    }

    /// Adds a program. A child writes it, so that no other test's fork can hold it open while it is
    /// run.
    pub fn script(&self, name: &str, code: &str) {
        let write = r#"printf '#!/bin/sh\n%s\n' "$1" > "$0" && chmod +x "$0""#;
        assert!(self.program("sh").args(["-c", write, name, code]).status().unwrap().success());
    }

    /// Each case is arguments and their output. The status must be 0, or 1 if there is no output.
    #[track_caller]
    pub fn check(&self, cases: &[(&str, &str)]) {
        for &(arguments, stdout) in cases {
            let status = i32::from(stdout.is_empty());
            let expected = Run { status, stdout: stdout.into(), stderr: String::new() };
            assert_eq!(self.run(arguments), expected, "grep {arguments}");
        }
    }

    /// Each case is arguments and a part of the message that they fail with.
    #[track_caller]
    pub fn check_errors(&self, cases: &[(&str, &str)]) {
        for &(arguments, message) in cases {
            let run = self.run(arguments);
            assert!(run.status == 2 && run.stderr.contains(message), "grep {arguments}: {run:?}");
        }
    }
}

/// Runs `command` with `input` coming through a pipe.
pub fn feed(command: &mut Command, input: &[u8]) -> Output {
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        // It may rightly stop reading early.
        scope.spawn(move || drop(stdin.write_all(input)));
        child.wait_with_output().unwrap()
    })
}
