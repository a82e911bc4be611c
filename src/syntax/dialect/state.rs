//! What the parser knows at a place in a pattern: the flags, the open groups, and the nodes so far.
//!
//! The open groups are a stack on the heap, so no pattern can overflow the call stack.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::cursor::Cursor;
use super::rules::Rules;
use crate::syntax::ast::{Fold, Kind, Node, Role};
use crate::syntax::{self, Dialect, Error, ErrorKind, MAX_NESTING, Options, SetsMut};

pub type Parsed<T = ()> = Result<T, Box<Error>>;

pub struct Parser<'p, S> {
    pub cursor: Cursor<'p>,
    pub rules: &'static Rules,
    /// With the flags that are in force.
    pub options: Options,
    pub sets: S,
    /// The innermost open group, or else the whole pattern.
    pub frame: Frame,
    /// Those around it, the outermost first.
    pub outer: Vec<Frame>,
    pub captures: Captures,
    /// The groups of the whole pattern, on a second reading.
    pub all_captures: Option<Captures>,
    /// The meaning of something depends on groups that come later.
    pub needs_all_captures: bool,
    /// Between PCRE's `\Q` and `\E`.
    pub quoting: bool,
    /// The sets with many ranges so far.
    pub large_sets: usize,
    /// The first valid form that is refused. It waits, since a mistake after it comes first.
    pub refusal: Option<Box<Error>>,
}

/// The groups that capture.
#[derive(Clone, Default)]
pub struct Captures {
    /// The index of the last that was opened. Under `(?|…)` it goes back at each `|`.
    pub last: u32,
    /// By index, from 1.
    pub groups: Vec<Capture>,
    pub names: FxHashMap<String, u32>,
    /// There is a `(?|…)`, so groups may share an index.
    pub may_share: bool,
}

#[derive(Clone, Default)]
pub struct Capture {
    pub name: Option<String>,
    /// Where its `(` stands.
    pub start: usize,
    pub is_closed: bool,
    /// The characters in each of its matches, if that is known to be fixed.
    pub width: Option<u32>,
}

impl Captures {
    pub fn get(&self, index: u32) -> Option<&Capture> {
        self.groups.get((index as usize).checked_sub(1)?)
    }
}

/// An open group.
pub struct Frame {
    /// Its opening bracket, and what belongs to that.
    pub opening: Range<usize>,
    pub role: Role,
    /// The flags outside it.
    pub options: Options,
    /// For `(?|…)`, the index of the last group before it.
    pub resets_to: Option<u32>,
    /// It is a conditional, which has two branches at most.
    pub is_conditional: bool,
    pub branches: Vec<Node>,
    /// The branch that is being read, and where it starts.
    pub items: Vec<Node>,
    pub branch_start: usize,
    pub last: Last,
    /// The depths of the last item, of the deepest item, and of the deepest finished branch.
    depths: [u32; 3],
}

/// What a repeat would follow.
#[derive(Clone, PartialEq)]
pub enum Last {
    Nothing,
    Anchor,
    Repeat,
    Atom,
    /// A set of just these high surrogates, which a set of low ones would complete.
    HighSurrogates(Vec<syntax::Range>),
}

impl Frame {
    pub fn new(opening: Range<usize>, role: Role, options: Options) -> Self {
        Self {
            branch_start: opening.end,
            opening,
            role,
            options,
            resets_to: None,
            is_conditional: false,
            branches: Vec::new(),
            items: Vec::new(),
            last: Last::Nothing,
            depths: [0; 3],
        }
    }

    pub fn last_depth(&self) -> u32 {
        self.depths[0]
    }

    /// Ends the branch that is being read, at `end`.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn end_branch(&mut self, end: usize) {
        let mut items = std::mem::take(&mut self.items);
        let [_, deepest, finished] = self.depths;
        self.depths = [0, 0, finished.max(deepest + u32::from(items.len() > 1))];
        self.last = Last::Nothing;
        self.branches.push(match items.len() {
            1 => items.swap_remove(0),
            _ => Node { span: self.branch_start..end, kind: Kind::Concat(items) },
        });
    }

    /// All that it holds up to `end`, and the depth of that.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn body(&mut self, end: usize) -> (Node, u32) {
        self.end_branch(end);
        let (mut branches, depth) = (std::mem::take(&mut self.branches), self.depths[2]);
        match branches.len() {
            1 => (branches.swap_remove(0), depth),
            _ => (Node { span: self.opening.end..end, kind: Kind::Alt(branches) }, depth + 1),
        }
    }
}

impl<S: SetsMut> Parser<'_, S> {
    pub fn is(&self, dialect: Dialect) -> bool {
        self.options.dialect == dialect
    }

    pub fn is_posix(&self) -> bool {
        self.is(Dialect::PosixBasic) || self.is(Dialect::PosixExtended)
    }

    /// Whether classes and case folding know only ASCII, whatever the dialect would have.
    pub fn is_ascii(&self) -> bool {
        !self.options.unicode || self.options.modes.ascii
    }

    /// How characters are compared here, and how back-references are.
    pub fn folds(&self) -> [Fold; 2] {
        match self.options.case_insensitive {
            false => [Fold::None; 2],
            true if self.is_ascii() => [Fold::Ascii; 2],
            true => self.rules.folds,
        }
    }

    /// Adds what has been read since `start`, which is `depth` deep.
    pub fn push(&mut self, start: usize, kind: Kind, depth: u32) -> Parsed {
        self.check_depth(start, depth)?;
        let frame = &mut self.frame;
        frame.last = match kind {
            Kind::Anchor(_) | Kind::Keep => Last::Anchor,
            Kind::Repeat(_) => Last::Repeat,
            _ => Last::Atom,
        };
        frame.items.push(Node { span: start..self.cursor.at, kind });
        frame.depths = [depth, frame.depths[1].max(depth), frame.depths[2]];
        Ok(())
    }

    pub fn check_depth(&self, start: usize, depth: u32) -> Parsed {
        let limit = self.options.nest_limit.min(MAX_NESTING);
        if depth <= limit {
            return Ok(());
        }
        Err(self.fault(start, ErrorKind::Limit, &format!("this nests more than {limit} deep")))
    }

    /// A mistake in what has been read since `start`.
    pub fn error(&self, start: usize, cause: &str) -> Box<Error> {
        self.fault(start, ErrorKind::Invalid, cause)
    }

    pub fn fault(&self, start: usize, kind: ErrorKind, cause: &str) -> Box<Error> {
        self.fault_at(start..self.cursor.at, kind, cause)
    }

    pub fn fault_at(&self, span: Range<usize>, kind: ErrorKind, cause: &str) -> Box<Error> {
        let text = self.cursor.text;
        let start = (0..=span.start).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let end = (span.end..text.len()).find(|&at| text.is_char_boundary(at));
        Box::new(Error::new(text, start..end.unwrap_or(text.len()), cause).of_kind(kind))
    }

    /// Notes that what has been read since `start` is valid, but not supported.
    pub fn unsupported(&mut self, start: usize, what: &str) {
        self.refuse(start, ErrorKind::Unsupported, what, "is not supported");
    }

    /// Notes that what has been read since `start` is valid, but not regular.
    pub fn irregular(&mut self, start: usize, what: &str) {
        self.refuse(start, ErrorKind::NotRegular, what, "would cost the linear time");
    }

    fn refuse(&mut self, start: usize, kind: ErrorKind, what: &str, why: &str) {
        if self.refusal.is_none() {
            self.refusal = Some(self.fault(start, kind, &format!("{what} {why}")));
        }
    }
}

/// What stands in the tree for a form that is refused.
pub fn placeholder() -> Kind {
    Kind::Concat(Vec::new())
}
