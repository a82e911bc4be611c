//! The paths on the command line go in, and come out with the kind of thing that each names.

use std::io;
use std::path::{Path, PathBuf};

use crate::grep::options::Options;
use crate::grep::system;
use crate::outcome::Failure;

/// What standard input is called in the output, without `--label`.
const STDIN_NAME: &str = "<stdin>";

pub struct Operand {
    pub path: PathBuf,
    pub kind: Kind,
}

pub enum Kind {
    Stdin,
    File,
    Folder,
    /// A named pipe, a device or the like, where a read may wait.
    Special,
    Unreachable(io::Error),
}

pub struct Operands {
    pub list: Vec<Operand>,
    /// No path was given, so the current folder or standard input stands in.
    pub implicit: bool,
}

impl Operands {
    /// `stdin_free` says whether standard input is there to be searched.
    pub fn new(options: &Options, stdin_free: bool) -> Result<Operands, Failure> {
        let implicit = options.operands.is_empty();
        let label = options.reading.label.as_deref().unwrap_or(Path::new(STDIN_NAME));
        let list: Vec<Operand> = if !implicit {
            options.operands.iter().map(|path| Operand::new(path.as_ref(), label)).collect()
        } else if stdin_free && !options.filters.recursive && system::stdin_has_data() {
            vec![Operand::new(Path::new("-"), label)]
        } else {
            vec![Operand { path: "./".into(), kind: Kind::Folder }]
        };
        if !stdin_free && list.iter().any(|operand| matches!(operand.kind, Kind::Stdin)) {
            return Err(Failure::new("standard input cannot give both the patterns and the text"));
        }
        Ok(Operands { list, implicit })
    }

    pub fn is_one_file(&self) -> bool {
        matches!(&self.list[..], [only] if !matches!(only.kind, Kind::Folder))
    }

    pub fn is_only_stdin(&self) -> bool {
        matches!(self.list[..], [Operand { kind: Kind::Stdin, .. }])
    }

    pub fn are_all_files(&self) -> bool {
        self.list.iter().all(|operand| matches!(operand.kind, Kind::File))
    }
}

impl Operand {
    fn new(path: &Path, label: &Path) -> Operand {
        if path.as_os_str() == "-" {
            return Operand { path: label.into(), kind: Kind::Stdin };
        }
        let kind = match path.metadata() {
            Ok(metadata) if metadata.is_file() => Kind::File,
            Ok(metadata) if metadata.is_dir() => Kind::Folder,
            Ok(_) => Kind::Special,
            Err(error) => Kind::Unreachable(error),
        };
        Operand { path: path.to_owned(), kind }
    }
}
