//! A pattern that is one string is sought in Python's own units, as encoding a text would take
//! longer than the search.

use std::sync::OnceLock;

use memchr::arch::all::packedpair::HeuristicFrequencyRank;
use memchr::memmem::{Finder, FinderBuilder};
use nerode::internals::{Expr, Modes, Span, Syntax};

pub struct Literal {
    codes: Vec<u32>,
    /// For units of one, two and four bytes. There is none if a code point does not fit.
    finders: [OnceLock<Option<Box<Finder<'static>>>>; 3],
}

impl Literal {
    /// The string of the pattern, if it is one and is not empty.
    pub fn new(syntax: &Syntax) -> Option<Self> {
        let code = |item: &Expr| match item {
            &Expr::Set(set) => match syntax.sets.ranges(set) {
                [only] if only.first == only.last && only.last < Modes::STAND_INS.first => {
                    Some(only.first)
                }
                _ => None,
            },
            _ => None,
        };
        let codes: Vec<u32> = syntax.patterns[0].items().iter().map(code).collect::<Option<_>>()?;
        (!codes.is_empty() && syntax.groups.count() == 1)
            .then(|| Self { codes, finders: Default::default() })
    }

    #[inline(always)]
    fn finder(&self, shift: u32) -> Option<&Finder<'static>> {
        self.finders[shift as usize].get_or_init(|| self.build(1 << shift)).as_deref()
    }

    #[cold]
    fn build(&self, width: usize) -> Option<Box<Finder<'static>>> {
        let (mut needle, mut pages) = (Vec::new(), Pages([false; 256]));
        for &code in &self.codes {
            match width {
                1 => needle.push(u8::try_from(code).ok()?),
                2 => needle.extend(u16::try_from(code).ok()?.to_ne_bytes()),
                _ => needle.extend(code.to_ne_bytes()),
            }
            code.to_le_bytes()[1..].iter().for_each(|&byte| pages.0[usize::from(byte)] = true);
        }
        Some(Box::new(match width {
            1 => Finder::new(&needle).into_owned(),
            _ => FinderBuilder::new().build_forward_with_ranker(pages, &needle).into_owned(),
        }))
    }

    /// Its place at byte `at` of `bytes`, whose units are `1 << shift` bytes each.
    #[inline(always)]
    pub fn at(&self, bytes: &[u8], shift: u32, at: usize) -> Option<Span> {
        let needle = self.finder(shift)?.needle();
        bytes[at..].starts_with(needle).then(|| Span { start: at, end: at + needle.len() })
    }

    /// Its first place from there on.
    #[inline(always)]
    pub fn find(&self, bytes: &[u8], shift: u32, mut at: usize) -> Option<Span> {
        let finder = self.finder(shift)?;
        loop {
            let start = at + finder.find(&bytes[at..])?;
            if start.trailing_zeros() >= shift {
                return Some(Span { start, end: start + finder.needle().len() });
            }
            at = start + 1;
        }
    }
}

/// The high bytes of a needle's units. Text in the same script is full of them, so the finder must
/// not take them for rare.
struct Pages([bool; 256]);

impl HeuristicFrequencyRank for Pages {
    fn rank(&self, byte: u8) -> u8 {
        match byte {
            _ if self.0[usize::from(byte)] => 3,
            b' ' => 2,
            b'a'..=b'z' => 1,
            _ => 0,
        }
    }
}
