//! The saved file, written and read. `docs/table-format.md` describes it.
//!
//! The checksum catches accidents. Apart from it, every number is checked before it is used as a
//! size or an index, so that no file at all can make a search panic or go on for ever.

use super::SIZE_LIMIT;
use super::error::{Error, VERSION};
use super::minimal::{self, Finder};
use super::symbols::{FIRST_WIDE, Kind, Run, Symbols};
use crate::dfa::{Entry, Table};
use crate::search::{Goal, Role, Searcher};

/// The first byte is not text in ASCII or UTF-8, and the last shows a change of line ends.
const MAGIC: &[u8; 8] = b"\x89nerode\n";

/// The most moves of an automaton. The writer's own limit is a sixteenth of this.
const MAX_MOVES: usize = 1 << 27;
const _: () = assert!(MAX_MOVES <= Entry::MAX);

/// The bytes of a number.
const WORD: usize = 4;

/// The magic bytes, the version and the length.
const HEADER: usize = MAGIC.len() + 2 * WORD;

/// By their numbers in the file.
const KINDS: [Kind; 3] = [Kind::Bytes, Kind::Chars, Kind::PlacedBytes];

/// The automata, in the order of the file.
const ROLES: [Role; 3] = [Role::Unanchored, Role::Reverse, Role::Whole];

#[cfg_attr(not(feature = "precompiled"), inline)]
pub(super) fn write(searcher: &Searcher, pattern: &str) -> Result<Vec<u8>, Error> {
    let (program, mut body) = (searcher.program(), Writer::default());
    let classes = program.decoder().alphabet().len();
    let symbols = Symbols::new(program.decoder(), classes, |class| class.index() as u32);

    body.number(pattern.len());
    body.0.extend(pattern.as_bytes());
    body.0.resize(body.0.len().next_multiple_of(WORD), 0);
    body.number((searcher.goal() == Goal::Longest).into());
    body.symbols(&symbols);
    for role in ROLES {
        body.automaton(&minimal::finder(searcher, role)?);
    }

    // Every number in the file is less than its length, so this is the one that might not fit.
    let length = HEADER + body.0.len() + WORD;
    u32::try_from(length).map_err(|_| Error::TooLarge(SIZE_LIMIT))?;
    let mut file = Writer(MAGIC.to_vec());
    file.word(VERSION);
    file.number(length);
    file.0.append(&mut body.0);
    file.word(crc32fast::hash(&file.0));
    Ok(file.0)
}

#[derive(Default)]
struct Writer(Vec<u8>);

impl Writer {
    fn word(&mut self, word: u32) {
        self.0.extend(word.to_le_bytes());
    }

    fn number(&mut self, number: usize) {
        self.word(number as u32);
    }

    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn symbols(&mut self, symbols: &Symbols) {
        self.number(KINDS.iter().take_while(|&&kind| kind != symbols.kind).count());
        self.number(symbols.classes);
        symbols.bytes.iter().for_each(|&column| self.word(column));
        self.number(symbols.runs.len());
        symbols.runs.iter().flat_map(|run| [run.first, run.value]).for_each(|word| self.word(word));
    }

    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn automaton(&mut self, Finder { dfa, matches }: &Finder) {
        self.number(dfa.len());
        dfa.starts.iter().for_each(|start| self.number(start.index()));
        for state in dfa.states() {
            let targets = dfa.row(state).iter().map(|target| target.index()).chain([0]);
            for (target, &is_match) in targets.zip(matches.get(*dfa.label(state))) {
                self.number(2 * target + usize::from(is_match));
            }
        }
    }
}

/// The pattern that a file records, and the searcher that runs its tables.
#[cfg_attr(not(feature = "precompiled"), inline)]
pub(super) fn read(file: &[u8]) -> Result<(String, Searcher), Error> {
    let mut reader = Reader { file: checked(file)?, at: HEADER };
    let length = reader.count("the pattern's length", 1)?;
    let pattern = std::str::from_utf8(reader.bytes(length)?);
    let pattern =
        pattern.map_err(|_| Error::Damaged("its pattern is not UTF-8".into()))?.to_owned();
    reader.bytes(length.next_multiple_of(WORD) - length)?;
    let longest = reader.below(2, "the kind of match")? == 1;
    let symbols = reader.symbols()?;
    let [forward, reverse, whole] =
        ROLES.map(|role| Ok((role, reader.automaton(symbols.classes)?)));
    let tables = [forward?, reverse?, whole?];
    if reader.at < reader.file.len() {
        return Err(Error::Damaged(format!("its parts end early, at byte {}", reader.at)));
    }
    Ok((pattern, Searcher::saved(symbols.decoder(), tables, longest)))
}

/// All of `file` but its checksum, if that and the header are right.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn checked(file: &[u8]) -> Result<&[u8], Error> {
    let length = file.len();
    if file.is_empty() || !MAGIC.starts_with(&file[..length.min(MAGIC.len())]) {
        return Err(Error::NotATable);
    }
    let word_at = |at: usize| {
        let bytes = file.get(at..).and_then(<[u8]>::first_chunk);
        bytes.map(|&bytes| u32::from_le_bytes(bytes)).ok_or(Error::Cut { length, expected: None })
    };
    match word_at(MAGIC.len())? {
        VERSION => {}
        0 => return Err(Error::Damaged("its version is 0".into())),
        newer => return Err(Error::Newer(newer)),
    }
    let expected = word_at(MAGIC.len() + WORD)? as usize;
    if length < expected {
        return Err(Error::Cut { length, expected: Some(expected) });
    }
    if length > expected {
        return Err(Error::Damaged(format!("it has {length} bytes, but should have {expected}")));
    }
    let contents = &file[..length - WORD];
    if crc32fast::hash(contents) != word_at(contents.len())? {
        return Err(Error::Damaged("its checksum does not match".into()));
    }
    Ok(contents)
}

struct Reader<'f> {
    file: &'f [u8],
    at: usize,
}

impl<'f> Reader<'f> {
    fn bytes(&mut self, count: usize) -> Result<&'f [u8], Error> {
        let bytes = self.file.get(self.at..).and_then(|rest| rest.get(..count));
        let bytes = bytes.ok_or_else(|| Error::Damaged("its parts run past its end".into()))?;
        self.at += count;
        Ok(bytes)
    }

    /// The next number, which is `what` and must be `valid`.
    #[inline]
    fn such_that(&mut self, what: &str, valid: impl Fn(usize) -> bool) -> Result<usize, Error> {
        let at = self.at;
        let number = self.bytes(WORD)?.iter().rfold(0, |high, &low| high << 8 | usize::from(low));
        let wrong = || Error::Damaged(format!("at byte {at}, {what} cannot be {number}"));
        valid(number).then_some(number).ok_or_else(wrong)
    }

    fn below(&mut self, bound: usize, what: &str) -> Result<usize, Error> {
        self.such_that(what, |number| number < bound)
    }

    /// A number of things of `size` bytes each, which the file has room for.
    fn count(&mut self, what: &str, size: usize) -> Result<usize, Error> {
        self.below(self.file.len() / size + 1, what)
    }

    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn symbols(&mut self) -> Result<Symbols, Error> {
        let kind = KINDS[self.below(KINDS.len(), "the kind of symbol")?];
        let classes = self.count("the number of classes", WORD)?;
        let class = |_| Ok(self.below(classes, "a class")? as u32);
        let bytes = (0..kind.byte_entries()).map(class).collect::<Result<_, _>>()?;
        let count = self.such_that("the number of runs", |n| (n == 0) == (kind == Kind::Bytes))?;
        let values = if kind == Kind::Chars { classes } else { 2 };
        let mut runs: Vec<Run> = Vec::new();
        for _ in 0..count {
            let first = self.such_that("the start of a run", |first| match runs.last() {
                Some(last) => first > last.first as usize,
                None => first == FIRST_WIDE as usize,
            })?;
            let value = self.below(values, "the value of a run")?;
            runs.push(Run { first: first as u32, value: value as u32 });
        }
        Ok(Symbols { kind, classes, bytes, runs })
    }

    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn automaton(&mut self, classes: usize) -> Result<Table, Error> {
        let columns = classes + 1;
        let most = (self.file.len() / WORD).min(MAX_MOVES) / columns;
        let states = self.such_that("the number of states", |n| (1..=most).contains(&n))?;
        let starts = (0..columns).map(|_| self.below(states, "a start"));
        let starts = starts.collect::<Result<Vec<_>, _>>()?;
        let mut moves = Vec::with_capacity(states * columns);
        for state in 0..states {
            for column in 0..columns {
                // The dead state does nothing, and the edge leads to it.
                let bound = match (state, column == classes) {
                    (0, _) => 1,
                    (_, true) => 2,
                    (_, false) => 2 * states,
                };
                let packed = self.below(bound, "a move")?;
                moves.push((packed / 2, packed % 2 == 1));
            }
        }
        Ok(Table::of_moves(&starts, &moves))
    }
}
