//! A file to search goes in, and a reader of its text comes out: unpacked, preprocessed and decoded
//! as the flags say.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};
use std::process::{ChildStdout, Command};

use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;
use ignore::overrides::Override;

use super::gzip::Gunzip;
use super::program::Program;
use crate::grep::files::{self, Origin, Target};
use crate::grep::options::{Charset, Options};
use crate::grep::system::{self, OutputFile};
use crate::outcome::{Failure, warn};

/// The programs that unpack each kind of file other than gzip.
const UNPACKERS: [(&[&str], &[&str]); 7] = [
    (&["bz2", "tbz2"], &["bzip2", "-dc"]),
    (&["xz", "txz"], &["xz", "-dc"]),
    (&["lzma"], &["xz", "--format=lzma", "-dc"]),
    (&["lz4"], &["lz4", "-dc"]),
    (&["br"], &["brotli", "-dc"]),
    (&["zst", "zstd"], &["zstd", "-qdc"]),
    (&["Z"], &["gzip", "-dc"]),
];

/// What ripgrep first reads of standard input. It prints the lines in it before it sees a later NUL.
const FIRST_STDIN_READ: usize = 8 << 10;

/// The bytes of a gzip file that are read at a time: about what one read of its text takes.
const PACKED_READ: usize = 32 << 10;

pub enum Source {
    /// A regular file. It has a limit if it is also the output, so that we never chase our own tail.
    File(io::Take<File>),
    /// Bytes that can only be read in order.
    Stream(Box<dyn Read>),
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Source::File(file) => file.read(buffer),
            Source::Stream(stream) => stream.read(buffer),
        }
    }
}

impl Source {
    /// Puts `taken` back in front, and turns the whole into UTF-8.
    pub fn decode(&mut self, taken: Vec<u8>, assumed: Option<&'static Encoding>) {
        let rest = std::mem::replace(self, Source::Stream(Box::new(io::empty())));
        let mut builder = DecodeReaderBytesBuilder::new();
        builder.encoding(assumed).bom_override(true).strip_bom(true).utf8_passthru(true);
        *self = Source::Stream(Box::new(builder.build(Cursor::new(taken).chain(rest))));
    }
}

pub struct Opened {
    pub source: Source,
    /// Whether a read may wait for a long time, as on a pipe.
    pub live: bool,
    /// The length of the first read, if it is not the usual.
    pub first_read: Option<usize>,
    /// The program that writes the source, to be waited for once that is closed.
    pub program: Option<Program>,
}

pub struct Opener {
    pub charset: Charset,
    unzip: bool,
    /// `--no-messages`
    silent: bool,
    preprocessor: Option<PathBuf>,
    preprocessor_globs: Override,
    output: Option<OutputFile>,
}

impl Opener {
    pub fn new(options: &Options) -> Result<Opener, Failure> {
        let reading = &options.reading;
        Ok(Opener {
            charset: reading.charset,
            unzip: reading.unzip,
            silent: options.no_messages,
            preprocessor: reading.preprocessor.clone(),
            preprocessor_globs: files::globs(&reading.preprocessor_globs, &[])?,
            output: OutputFile::find(),
        })
    }

    pub fn open(&self, target: &Target) -> io::Result<Opened> {
        let path = &*target.path;
        if target.origin == Origin::Stdin {
            let file = system::stdin()?;
            let live = !file.metadata().is_ok_and(|metadata| metadata.is_file());
            return Ok(Opened {
                first_read: Some(FIRST_STDIN_READ),
                ..self.plain(file, live, true)?
            });
        }
        let (file, live) = (system::open(path, target.folder)?, target.origin == Origin::Special);
        let (program, output) = self.start_program(path, &file)?.unzip();
        let stream: Box<dyn Read> = if let Some(output) = output {
            Box::new(output)
        } else if self.unzip && has_extension(path, &["gz", "tgz"]) {
            Box::new(Gunzip::new(BufReader::with_capacity(PACKED_READ, file)))
        } else {
            // The walk has passed over the output already, without a system call.
            return self.plain(file, live, target.origin != Origin::Found);
        };
        Ok(Opened { source: Source::Stream(stream), live, first_read: None, program })
    }

    fn plain(&self, file: File, live: bool, may_be_output: bool) -> io::Result<Opened> {
        let limit = match &self.output {
            Some(output) if may_be_output => output.length_if_same(&file.metadata()?),
            _ => None,
        };
        let source = match live {
            true => Source::Stream(Box::new(file)),
            false => Source::File(file.take(limit.unwrap_or(u64::MAX))),
        };
        Ok(Opened { source, live, first_read: None, program: None })
    }

    /// The program whose output stands for the file at `path`, which is its standard input.
    fn start_program(
        &self,
        path: &Path,
        file: &File,
    ) -> io::Result<Option<(Program, ChildStdout)>> {
        let start = |command: &mut Command| Program::start(command.stdin(file.try_clone()?));
        if let Some(program) = &self.preprocessor {
            let applies = !self.preprocessor_globs.matched(path, false).is_ignore();
            return applies.then(|| start(Command::new(program).arg(path))).transpose();
        }
        let unpacker = UNPACKERS.iter().find(|(kinds, _)| self.unzip && has_extension(path, kinds));
        let Some((_, words)) = unpacker else { return Ok(None) };
        match start(Command::new(words[0]).args(&words[1..])) {
            // ripgrep then searches the packed bytes too, though without a word.
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                if !self.silent {
                    warn(format_args!("{}: searched as it is: {error}", path.display()));
                }
                Ok(None)
            }
            started => started.map(Some),
        }
    }
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().and_then(OsStr::to_str).is_some_and(|found| extensions.contains(&found))
}
