//! Text in, classes out, in either direction: the small step in front of every table.
//!
//! A byte that is not part of a valid character is a symbol by itself, so both directions cut a
//! text at the same places.

use std::sync::OnceLock;

use super::pages::{PAGE, PAGED, Pages, Pairs};
use super::{Alphabet, ClassId, Place, utf8};
use crate::syntax::{Neighbour, Range, Sets, Unit, ranges};

/// Stands for a byte that must be decoded. It is past the end of every table.
const INDIRECT: ClassId = ClassId::new(u32::MAX as usize);

/// Finds the class of each symbol of a text.
#[derive(Debug)]
pub struct Decoder {
    alphabet: Alphabet,
    /// The class of each byte that is a whole symbol whatever surrounds it, and else [`INDIRECT`].
    direct: [ClassId; 256],
    /// The classes of the other bytes, from 0x80 on, where they are no part of a character. The
    /// last stands for any that are left out.
    strays: Box<[ClassId]>,
    /// Some assertion can tell the symbols before a position apart.
    has_assertions: bool,
    places: Option<Box<Places>>,
    /// Built at the first non-ASCII character.
    pages: OnceLock<Option<Pages>>,
    pairs: OnceLock<Pairs>,
}

/// The table that suits some text outside ASCII.
#[derive(Clone, Copy, Debug)]
pub enum Script<'a> {
    /// Its characters have two bytes, as Russian's do.
    Narrow(&'a Pairs),
    /// They have three, as Chinese's do.
    Broad(&'a Pages),
}

/// The classes of the first and the last bytes of characters, where those depend on their [`Place`].
#[derive(Debug)]
pub struct Places {
    /// For each of [`Self::ORDER`], the class of each byte from 0x80 on.
    pub classes: Vec<ClassId>,
    /// The word characters.
    pub words: Vec<Range>,
}

impl Places {
    /// The places, as [`Self::classes`] has them.
    pub const ORDER: [Place; 4] =
        [Place::FirstOfOther, Place::FirstOfWord, Place::LastOfOther, Place::LastOfWord];

    fn new(alphabet: &Alphabet) -> Self {
        let at = |place| (0x80..=0xFF).map(move |byte| alphabet.class_at(byte, place));
        Self { classes: Self::ORDER.into_iter().flat_map(at).collect(), words: Sets::word().into() }
    }
}

impl Decoder {
    /// The decoder for `alphabet`.
    pub fn new(alphabet: Alphabet) -> Self {
        let mut bytes = [alphabet.invalid().unwrap_or(alphabet.edge()); 256];
        let last = if alphabet.unit == Unit::Byte { 0xFF } else { 0x7F };
        for (range, class) in alphabet.ranges().take_while(|(range, _)| range.first <= last) {
            bytes[range.first as usize..=range.last.min(last) as usize].fill(class);
        }
        let has_assertions = alphabet.sides.iter().any(|sides| *sides != alphabet.sides[0]);
        let places = alphabet.has_places().then(|| Places::new(&alphabet));
        Self { has_assertions, ..Self::assemble(alphabet, bytes, places) }
    }

    /// The decoder of a saved table with this many `classes`. It reads characters if there are
    /// `runs`, each the first of some code points, from 0x80 on, and their class.
    pub fn of_parts(
        classes: usize,
        bytes: [ClassId; 256],
        runs: &[(u32, ClassId)],
        places: Option<Places>,
    ) -> Self {
        let unit = if runs.is_empty() { Unit::Byte } else { Unit::Char };
        let runs = (0..0x80).zip(bytes).chain(runs.iter().copied());
        Self::assemble(Alphabet::of_runs(unit, classes, runs), bytes, places)
    }

    fn assemble(alphabet: Alphabet, bytes: [ClassId; 256], places: Option<Places>) -> Self {
        let (mut direct, mut strays) = (bytes, &bytes[0x80..]);
        if alphabet.unit == Unit::Char || places.is_some() {
            direct[0x80..].fill(INDIRECT);
        }
        if strays.iter().all(|&class| class == strays[0]) {
            strays = &strays[..1];
        }
        let (places, pages) = (places.map(Box::new), OnceLock::new());
        Self {
            alphabet,
            direct,
            strays: strays.into(),
            has_assertions: true,
            places,
            pages,
            pairs: OnceLock::new(),
        }
    }

    /// The alphabet whose classes it finds.
    #[inline]
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The class of `byte`, if it is a whole symbol wherever it stands.
    #[inline(always)]
    pub fn direct(&self, byte: u8) -> Option<ClassId> {
        Some(self.column(byte)).filter(|&class| class != INDIRECT)
    }

    /// The same, but any other byte gets a column that no table has. So a loop needs only one test
    /// for that and for its bounds.
    #[inline(always)]
    pub fn column(&self, byte: u8) -> ClassId {
        self.direct[usize::from(byte)]
    }

    /// The class of a byte that is no part of a wider character.
    fn of_byte(&self, byte: u8) -> ClassId {
        let stray = || self.strays[usize::from(byte - 0x80).min(self.strays.len() - 1)];
        self.direct(byte).unwrap_or_else(stray)
    }

    /// The table for text that goes on like the character that starts with `lead`. There is none
    /// until some text has had a character outside ASCII.
    #[inline(always)]
    pub fn script(&self, lead: u8) -> Option<Script<'_>> {
        let pages = self.pages.get()?.as_ref()?;
        match lead {
            0xC2..=0xDF => Some(Script::Narrow(self.pairs.get_or_init(|| Pairs::new(pages)))),
            0xE1..=0xEF => Some(Script::Broad(pages)),
            _ => None,
        }
    }

    /// The classes that the symbols outside ASCII can have, some more than once.
    pub fn wide_classes(&self) -> impl Iterator<Item = ClassId> {
        let runs = self.alphabet.ranges().filter(|(range, _)| range.last >= 0x80);
        let runs = runs.filter(|_| self.alphabet.unit == Unit::Char).map(|(_, class)| class);
        let placed = self.places.iter().flat_map(|places| &places.classes);
        self.strays.iter().chain(placed).copied().chain(runs)
    }

    /// Calls `found` with the first two bytes of characters outside ASCII, and with their class,
    /// wherever all the characters that start so have the same one.
    pub fn for_each_settled_pair(&self, found: &mut dyn FnMut([u8; 2], ClassId)) {
        for (range, class) in self.alphabet.ranges() {
            let mut code = range.first.max(0x80);
            while code <= range.last {
                // The characters that share their first two bytes with this one.
                let others = match code {
                    ..0x800 => 0,
                    0x800..0x1_0000 => 0x3F,
                    _ => 0xFFF,
                };
                if let Some(first) = char::from_u32(code)
                    && code & others == 0
                    && code | others <= range.last
                {
                    let mut bytes = [0; utf8::MAX_WIDTH];
                    first.encode_utf8(&mut bytes);
                    found([bytes[0], bytes[1]], class);
                }
                code = (code | others) + 1;
            }
        }
    }

    /// The class and the width of the symbol that starts at `at`. At the end of the text that is
    /// the edge, with no width.
    #[inline(always)]
    pub fn after(&self, text: &[u8], at: usize) -> (ClassId, usize) {
        match text.get(at).map(|&byte| self.direct(byte)) {
            Some(Some(class)) => (class, 1),
            Some(None) => {
                if let Some(Some(pages)) = self.pages.get()
                    && let Some(symbol) = pages.first(&text[at..])
                {
                    return symbol;
                }
                self.wide_after(text, at)
            }
            None => (self.alphabet.edge(), 0),
        }
    }

    /// The class and the width of the symbol that ends at `at`. At the start of the text that is
    /// the edge, with no width.
    #[inline(always)]
    pub fn before(&self, text: &[u8], at: usize) -> (ClassId, usize) {
        match text.get(at.wrapping_sub(1)).map(|&byte| self.direct(byte)) {
            Some(Some(class)) => (class, 1),
            Some(None) => {
                if let Some(Some(pages)) = self.pages.get()
                    && let Some(symbol) = pages.last(&text[..at])
                {
                    return symbol;
                }
                self.wide_before(text, at)
            }
            None => (self.alphabet.edge(), 0),
        }
    }

    /// A class that looks to the patterns' assertions as the symbol before `at` does.
    #[inline(always)]
    pub fn behind(&self, text: &[u8], at: usize) -> ClassId {
        if self.has_assertions { self.before(text, at).0 } else { ClassId::new(0) }
    }

    /// Whether a walk from `at` would take the rest of a character for invalid bytes, and so
    /// misjudge what stands before the next.
    #[inline]
    pub fn splits(&self, text: &[u8], at: usize) -> bool {
        utf8::is_inside(text, at) && self.alphabet.unit == Unit::Char
    }

    /// How the text on the two sides of `at` looks to the patterns' assertions.
    #[inline]
    pub fn neighbours(&self, text: &[u8], at: usize) -> (Neighbour, Neighbour) {
        let sides = |(class, _)| self.alphabet.sides(class);
        (sides(self.before(text, at)).as_before, sides(self.after(text, at)).as_after)
    }

    #[cold]
    fn wide_after(&self, text: &[u8], at: usize) -> (ClassId, usize) {
        match self.alphabet.unit {
            Unit::Char => self.of_char(utf8::first(&text[at..]), text[at]),
            Unit::Byte => (self.of_placed_byte(text, at), 1),
        }
    }

    #[cold]
    fn wide_before(&self, text: &[u8], at: usize) -> (ClassId, usize) {
        match self.alphabet.unit {
            Unit::Char => self.of_char(utf8::last(&text[..at]), text[at - 1]),
            Unit::Byte => (self.of_placed_byte(text, at - 1), 1),
        }
    }

    fn of_char(&self, decoded: Option<(u32, usize)>, byte: u8) -> (ClassId, usize) {
        let Some((code, width)) = decoded else { return (self.of_byte(byte), 1) };
        match self.pages.get_or_init(|| Pages::new(&self.alphabet)) {
            Some(pages) if (code as usize) < PAGED => {
                (pages.class_of(code as usize / PAGE, code as u8), width)
            }
            _ => (self.alphabet.class_of(code), width),
        }
    }

    #[cold]
    fn of_placed_byte(&self, text: &[u8], at: usize) -> ClassId {
        let Places { classes, words } = self.places.as_deref().expect("other bytes are direct");
        let is_word = |code: u32| usize::from(ranges::covers(words, Range::new(code, code)));
        let place = match (utf8::first(&text[at..]), utf8::last(&text[..=at])) {
            (Some((code, _)), _) => is_word(code),
            (_, Some((code, _))) => 2 + is_word(code),
            (None, None) => return self.of_byte(text[at]),
        };
        classes[0x80 * place + usize::from(text[at] - 0x80)]
    }
}
