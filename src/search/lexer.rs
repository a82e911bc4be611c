//! Rules and a text in, tokens out: the longest match at each place, the earlier rule on a tie.
//!
//! The fast way runs a [`TokenTable`] from token to token without leaving its loop. Where the rules
//! read past a token in vain, it goes back and finds that token alone, which could take quadratic
//! time: `a*b` and `a` on `aaaa…`. So it has an allowance. When that is spent, or if the table is
//! too large to build or would have to ask about look-around, an anchored search for longest
//! matches takes over, which is always linear.

use super::labelled::Labelled;
use super::limits::TooBig;
use super::options::Options;
use super::program::Role;
use super::searcher::Searcher;
use crate::alphabet::Decoder;
use crate::dfa::{Budget, Stops, Table};
use crate::nfa::PatternId;
use crate::plan::Tier;
use crate::scan::{Batch, Input, Position, Span, TokenTable, Walk};
use crate::syntax::Syntax;
use crate::tally;

/// The most work put into the table: about a tenth of a second, and enough for the tokens of a
/// language with a thousand keywords.
const MAX_WORK: usize = 1 << 25;

/// How many times over the lexer DFA may read a text again before the search takes over, which is
/// about this much slower.
const REREADINGS: usize = 4;

/// Compiled rules, none of which matches the empty string.
#[derive(Debug)]
pub struct Lexer {
    searcher: Searcher,
    dfa: Option<LexerDfa>,
}

/// The rules' minimal table, as it is and rewired.
#[derive(Debug)]
struct LexerDfa {
    table: Table,
    tokens: TokenTable,
}

impl LexerDfa {
    /// The rule and the end of the token at `start`, and how far the table read to find it.
    fn longest(
        &self,
        decoder: &Decoder,
        text: &[u8],
        start: usize,
    ) -> Option<(PatternId, usize, usize)> {
        let walk_to = |limit| {
            let mut walk = Walk::new(self.table.start(decoder.behind(text, start)), start);
            let step = walk.any_moves(&self.table, decoder, (text, limit), Stops::DEAD);
            tally::read(walk.at - start);
            (walk, self.table.lookup(walk.row, step.class))
        };
        let (walk, last) = walk_to(text.len());
        let end = walk.last_match.get()?;
        let last = if end == walk.at { last } else { walk_to(end).1 };
        Some((self.table.patterns(last)[0], end, walk.at))
    }
}

impl Lexer {
    /// Compiles the patterns of `syntax` as rules.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn new(syntax: Syntax, options: &Options) -> Result<Self, TooBig> {
        let searcher = Searcher::new(syntax, &Options { longest: true, ..*options })?;
        let budget = Budget { memory: options.dfa_size_limit, work: MAX_WORK };
        let dfa = match options.tuning.tier {
            Some(Tier::Lazy | Tier::Nfa) => None,
            _ if searcher.check_spans().is_err() => None,
            _ => Table::minimal(searcher.program().config(Role::Whole), budget).ok().and_then(
                |table| {
                    let tokens = TokenTable::new(
                        &table,
                        searcher.program().decoder(),
                        false,
                        budget.memory,
                    )?;
                    Some(LexerDfa { table, tokens })
                },
            ),
        };
        Ok(Self { searcher, dfa })
    }

    /// The tokens of `text`.
    #[inline]
    pub fn tokens<'l, 't>(&'l self, text: &'t [u8]) -> Tokens<'l, 't> {
        let method = match &self.dfa {
            Some(dfa) => Method::Dfa {
                dfa,
                position: dfa.tokens.enter(self.searcher.program().decoder(), text, 0),
                allowance: text.len().saturating_mul(REREADINGS),
            },
            None => Method::search(&self.searcher, text, 0),
        };
        Tokens { searcher: &self.searcher, text, start: 0, batch: Batch::default(), method }
    }
}

/// No rule matches at this offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stuck(pub usize);

#[derive(Clone, Debug)]
enum Method<'l, 't> {
    Dfa {
        dfa: &'l LexerDfa,
        position: Position,
        /// The bytes that it may still read a second time.
        allowance: usize,
    },
    Search(Box<Labelled<'l, 't>>),
    Stopped,
}

impl<'l, 't> Method<'l, 't> {
    fn search(searcher: &'l Searcher, text: &'t [u8], at: usize) -> Self {
        Self::Search(Box::new(Labelled::new(
            searcher,
            Input { anchored: true, ..searcher.input(text, at) },
        )))
    }
}

/// The tokens of a text, up to its end or to the first place where no rule matches.
#[derive(Clone, Debug)]
pub struct Tokens<'l, 't> {
    searcher: &'l Searcher,
    text: &'t [u8],
    /// Where the next token starts.
    start: usize,
    batch: Batch,
    method: Method<'l, 't>,
}

impl Tokens<'_, '_> {
    /// The rule and the end of the next token in the batch, which has no gaps.
    #[inline(always)]
    fn pop(&mut self) -> Option<(PatternId, usize)> {
        self.batch.pop().and_then(|(rule, end)| Some((rule?, end)))
    }

    /// The rule and the end of the token at `start`, if there is one, given that the batch is empty.
    /// A `\K` in the rule moves `start`.
    fn refill(&mut self) -> Option<(PatternId, usize)> {
        let Self { searcher, text, start, .. } = *self;
        let decoder = searcher.program().decoder();
        match &mut self.method {
            Method::Dfa { dfa, position, allowance } => {
                dfa.tokens.run(decoder, text, position, &mut self.batch, usize::MAX);
                if let Some((rule, end)) = self.batch.pop() {
                    return Some((rule?, end));
                }
                let (rule, end, read) = dfa.longest(decoder, text, start)?;
                *position = dfa.tokens.enter(decoder, text, end);
                match allowance.checked_sub(read - end) {
                    Some(left) => *allowance = left,
                    None => self.method = Method::search(searcher, text, end),
                }
                Some((rule, end))
            }
            Method::Search(matches) => {
                let (rule, span) = matches.next()?;
                self.start = span.start;
                Some((rule, span.end))
            }
            Method::Stopped => None,
        }
    }

    #[cold]
    fn stop(&mut self) -> Option<Stuck> {
        self.method = Method::Stopped;
        let at = std::mem::replace(&mut self.start, self.text.len());
        (at < self.text.len()).then_some(Stuck(at))
    }
}

impl Iterator for Tokens<'_, '_> {
    type Item = Result<(PatternId, Span), Stuck>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let Some((rule, end)) = self.pop().or_else(|| self.refill()) else {
            return self.stop().map(Err);
        };
        Some(Ok((rule, Span { start: std::mem::replace(&mut self.start, end), end })))
    }
}
