//! Admits parsed patterns or refuses them for size, and chooses the unit of their alphabet.

use std::fmt;

use super::options::Options;
use crate::alphabet::Alphabet;
use crate::nfa::State;
use crate::syntax::{Expr, Look, Neighbour, Syntax, Unit};

/// The most that the NFA or the alphabet may take, whatever `size_limit` says. It keeps every id
/// within 32 bits, and a refusal within 1 GiB.
pub const MAX_SIZE: usize = 384 << 20;

/// With more non-ASCII sets than this, as in a list of Chinese words, rows over characters would
/// be wider than rows over bytes.
const MAX_WIDE_SETS: usize = 256;

/// The `regex` crate needs no automaton for a pattern that is only strings, so no limit refuses
/// one. Beyond one state for each byte of its text, we allow it this many for counted repeats.
const FREE_STATES: usize = 1 << 15;

/// The pattern's automaton would be larger than a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooBig {
    /// The limit, in bytes.
    pub limit: usize,
}

impl fmt::Display for TooBig {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the compiled pattern exceeds the size limit of {} bytes", self.limit)
    }
}

impl std::error::Error for TooBig {}

/// Patterns in the unit that they will run on.
pub(super) struct Admitted {
    pub(super) syntax: Syntax,
    pub(super) unit: Unit,
    /// What the NFA must keep to.
    pub(super) max_states: usize,
    /// The error for not keeping to it.
    pub(super) too_big: TooBig,
}

pub(super) fn admit(mut syntax: Syntax, options: &Options) -> Result<Admitted, TooBig> {
    syntax.narrow_assertions();
    let too_big = TooBig { limit: options.size_limit.min(MAX_SIZE) };
    let mut max_states = too_big.limit / size_of::<State>();
    let mut unit = Unit::Char;
    let sets = &syntax.sets;
    let wide_sets = sets.ids().filter(|&set| !sets.is_ascii(set)).count();
    let must = splits_characters(&syntax);
    if must || wide_sets > MAX_WIDE_SETS || options.tuning.bytes {
        match syntax.to_bytes(max_states.max(FREE_STATES)) {
            Some(bytes) => (syntax, unit) = (bytes, Unit::Byte),
            None if must => return Err(too_big),
            None => {}
        }
    }
    if unit == Unit::Char && Alphabet::memory_bound(&syntax.sets) > MAX_SIZE {
        return Err(TooBig { limit: MAX_SIZE });
    }
    if let Some(nodes) = string_nodes(&syntax) {
        max_states = max_states.max(3 * nodes + FREE_STATES).min(MAX_SIZE / size_of::<State>());
    }
    Ok(Admitted { syntax, unit, max_states, too_big })
}

/// Whether a match or an assertion can tell the bytes of a character apart.
fn splits_characters(syntax: &Syntax) -> bool {
    let mut splits = syntax.sets.ids().any(|set| syntax.sets.unit(set) == Unit::Byte);
    for pattern in &syntax.patterns {
        let mut inside = false;
        pattern.visit(&mut |expr| match *expr {
            Expr::Look(Look::LineStart | Look::LineEnd) => {
                splits |= !syntax.line_terminator.is_ascii();
            }
            // `(?-u:\B)` holds inside `é`, though not at either end of it in `aéa`.
            Expr::Look(look) => inside |= look.holds(Neighbour::INVALID, Neighbour::INVALID),
            Expr::Assert(_) => inside |= expr.matches_inside_character(),
            _ => {}
        });
        splits |= inside && !syntax.utf8 && pattern.can_be_empty();
    }
    splits
}

/// The size of a pattern that is only a finite choice of strings with small classes.
fn string_nodes(syntax: &Syntax) -> Option<usize> {
    const SMALL_CLASS: u32 = 10;
    let [pattern] = &syntax.patterns[..] else { return None };
    let size = |set| syntax.sets.ranges(set).iter().map(|r| r.last - r.first + 1).sum::<u32>();
    let mut is_strings = syntax.sets.ids().all(|set| size(set) <= SMALL_CLASS);
    let mut nodes = 0;
    pattern.visit(&mut |expr| {
        nodes += 1;
        is_strings &= match expr {
            Expr::Look(_) | Expr::Group(_) | Expr::Graph(_) => false,
            Expr::Repeat(repeat) => repeat.max.is_some_and(|max| max <= SMALL_CLASS),
            Expr::Assert(_) | Expr::Unset(_) | Expr::Keep => false,
            Expr::Empty | Expr::Set(_) | Expr::Concat(_) | Expr::Alt(_) => true,
        };
    });
    is_strings.then_some(nodes)
}
