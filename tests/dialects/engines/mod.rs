//! Each dialect's own engine, in a process that answers one question after another.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use nerode::Dialect;
use serde_json::{Value, json};

use crate::backtrack::Groups;

/// What an engine finds in a text. From grep it is every match that is not empty, and no groups.
pub type Answer = Option<Groups>;

pub struct Engine {
    process: Child,
    replies: BufReader<ChildStdout>,
}

impl Engine {
    /// PCRE2 stands in for the standard syntax. Without `NERODE_ENGINES`, says so and gives none.
    pub fn start(dialect: Dialect) -> Option<Self> {
        if std::env::var_os("NERODE_ENGINES").is_none_or(|value| value.is_empty()) {
            // The harness would hide `eprintln!`.
            let notice =
                format!("skipped: NERODE_ENGINES is not set, so {dialect} has no oracle\n");
            std::io::stderr().write_all(notice.as_bytes()).unwrap();
            return None;
        }
        let (program, script, name) = match dialect {
            Dialect::JavaScript => ("node", "oracle.mjs", "javascript"),
            Dialect::Python => ("python3", "oracle.py", "python"),
            Dialect::PosixBasic => ("python3", "oracle.py", "-G"),
            Dialect::PosixExtended => ("python3", "oracle.py", "-E"),
            _ => ("python3", "oracle.py", "pcre"),
        };
        let script =
            Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/dialects/engines").join(script);
        let mut command = Command::new(program);
        command.arg(script).arg(name).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().unwrap_or_else(|error| panic!("{program}: {error}"));
        let replies = BufReader::new(process.stdout.take().unwrap());
        Some(Self { process, replies })
    }

    /// The answer for each text, unless the engine gave up on it, or else why it refuses the pattern.
    pub fn ask(
        &mut self,
        pattern: &str,
        flags: &str,
        texts: &[String],
    ) -> Result<Vec<Option<Answer>>, String> {
        let question = json!({ "pattern": pattern, "flags": flags, "texts": texts });
        let input = self.process.stdin.as_mut().unwrap();
        input.write_all(format!("{question}\n").as_bytes()).unwrap();
        let mut line = String::new();
        self.replies.read_line(&mut line).unwrap();
        let span = |span: &Value| Some(span[0].as_u64()? as usize..span[1].as_u64()? as usize);
        let answer = |answer: &Value| {
            (!answer.is_string()).then(|| Some(answer.as_array()?.iter().map(span).collect()))
        };
        match serde_json::from_str(&line) {
            Ok(Value::Array(answers)) => Ok(answers.iter().map(answer).collect()),
            Ok(Value::String(refusal)) => Err(refusal),
            _ => panic!("the engine answered {line:?} for {pattern:?}"),
        }
    }
}

impl Drop for Engine {
    fn drop(&mut self) {
        drop(self.process.stdin.take());
        self.process.wait().unwrap();
    }
}
