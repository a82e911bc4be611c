//! The flags that give patterns go in, and the patterns come out, each with where it was written.

use std::path::Path;

use super::compiled::Compiled;
use crate::grep::list_file::ListFile;
use crate::grep::options::{Options, PatternSource};
use crate::outcome::Failure;

/// The patterns of which a line must match one.
pub struct PatternList(Vec<Listed>);

enum Listed {
    One(String),
    /// A file of one pattern a line.
    Many(ListFile),
    /// A saved table, which is then the only entry.
    Compiled(Compiled),
}

impl Listed {
    fn patterns(&self) -> impl Iterator<Item = &str> {
        let (one, many) = match self {
            Listed::One(pattern) => (Some(pattern.as_str()), None),
            Listed::Many(file) => (None, Some(file)),
            Listed::Compiled(_) => (None, None),
        };
        one.into_iter().chain(many.into_iter().flat_map(ListFile::lines))
    }
}

/// A pattern as text, or the advice for one that is not UTF-8.
pub fn decode(bytes: Vec<u8>) -> Result<String, String> {
    String::from_utf8(bytes).map_err(|error| {
        let at = error.utf8_error().valid_up_to();
        let byte = error.as_bytes()[at];
        format!("the pattern is not UTF-8 at offset {at}; (?-u:\\x{byte:02X}) matches that byte")
    })
}

impl PatternList {
    /// Takes the patterns of `-e` and `-f` out of `options`, or a table, or else the first operand.
    pub fn gather(options: &mut Options) -> Result<PatternList, Failure> {
        let mut sources = std::mem::take(&mut options.patterns.sources);
        if let Some(path) = &options.patterns.compiled {
            if !sources.is_empty() {
                return Err(Failure::new("--compiled takes the place of -e and -f"));
            }
            let compiled = Compiled::load(path, &options.patterns)?;
            return Ok(PatternList(vec![Listed::Compiled(compiled)]));
        }
        if sources.is_empty() {
            if options.operands.is_empty() {
                let help = format!("`{} --help` has examples", options.persona.grep());
                return Err(Failure::new(format_args!("grep needs a pattern; {help}")));
            }
            let operand = options.operands.remove(0).into_encoded_bytes();
            sources.push(PatternSource::Argument(decode(operand).map_err(Failure::new)?));
        }
        let mut list = Vec::new();
        for source in sources {
            match source {
                // For POSIX, each line of an argument is a pattern.
                PatternSource::Argument(lines) if options.patterns.is_posix() => {
                    list.extend(lines.split('\n').map(|line| Listed::One(line.to_owned())));
                }
                PatternSource::Argument(pattern) => list.push(Listed::One(pattern)),
                PatternSource::File(path) => list.push(Listed::Many(ListFile::read(&path)?)),
            }
        }
        Ok(PatternList(list))
    }

    pub fn is_empty(&self) -> bool {
        self.compiled().is_none() && self.patterns().next().is_none()
    }

    pub fn compiled(&self) -> Option<&Compiled> {
        if let [Listed::Compiled(compiled)] = &self.0[..] { Some(compiled) } else { None }
    }

    pub fn took_stdin(&self) -> bool {
        self.0.iter().any(|listed| match listed {
            Listed::Many(ListFile { path, .. }) | Listed::Compiled(Compiled { path, .. }) => {
                path == Path::new("-")
            }
            Listed::One(_) => false,
        })
    }

    pub fn patterns(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(Listed::patterns)
    }

    /// `FILE:LINE: ` for the pattern with this index, if it was written in a file.
    pub fn place(&self, index: usize) -> Option<String> {
        let numbered = self
            .0
            .iter()
            .map(|listed| listed.patterns().zip(1..).map(move |(_, line)| (listed, line)));
        match numbered.flatten().nth(index)? {
            (Listed::Many(file), line) => Some(format!("{}:{line}: ", file.path.display())),
            (Listed::One(_) | Listed::Compiled(_), _) => None,
        }
    }
}
