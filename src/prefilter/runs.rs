//! For a pattern that is one repeated class, such as `\w+`: the edges of its runs, which are the
//! starts and the ends of its matches, read straight off bit masks of the text.

use std::ops::Range;

use super::candidates::{Candidates, Marked, Word};
use super::vector::{BLOCK, Kernel, Vector};
use super::{Mark, Prefilter, encoding};
use crate::alphabet::{Alphabet, ByteSet, ClassId, Decoder, utf8};
use crate::bits;
use crate::sort::sort_distinct;
use crate::syntax::{Expr, Look, Repeat, SetId, Syntax, Unit};

/// Marks each position at which a run starts or ends, but for the end of the text.
#[derive(Debug)]
pub struct Runs {
    /// The members of one byte.
    single: ByteSet,
    /// The first bytes of two or of three that, with any continuation bytes, make a member.
    pairs: ByteSet,
    triples: ByteSet,
    /// The first bytes of other members, whose characters must be looked up.
    doubtful: ByteSet,
    /// Some member has several bytes.
    is_wide: bool,
    decoder: Decoder,
    set: SetId,
    /// A match can start only where a run does, as in `\b\w+`, even if the search starts inside one.
    whole: bool,
}

impl Runs {
    /// The prefilter, if the matches of `syntax` are exactly the longest runs of a set. They are if it
    /// is a greedy `set+` between assertions that hold at every edge of a run, and if those before
    /// it hold nowhere inside one.
    pub fn new(syntax: &Syntax, unit: Unit) -> Option<Self> {
        let (before, set, after) = parts(syntax)?;
        let alphabet = Alphabet::new(syntax, unit);
        let mut classes: Vec<ClassId> = match syntax.utf8 && unit == Unit::Char {
            true => alphabet.ranges().map(|(_, class)| class).collect(),
            false => alphabet.classes().collect(),
        };
        sort_distinct(&mut classes);
        let (inside, mut outside): (Vec<_>, Vec<_>) =
            classes.into_iter().partition(|&class| alphabet.contains(set, class));
        outside.push(alphabet.edge());
        let always = |looks: &[Look], lefts: &[ClassId], rights: &[ClassId], expected: bool| {
            let holds = |left, right| {
                let (left, right) =
                    (alphabet.sides(left).as_before, alphabet.sides(right).as_after);
                looks.iter().all(|look| look.holds(left, right))
            };
            lefts.iter().all(|&left| rights.iter().all(|&right| holds(left, right) == expected))
        };
        let is_exact = always(&before, &outside, &inside, true)
            && always(&after, &inside, &outside, true)
            && (before.is_empty() || always(&before, &inside, &inside, false));
        if !is_exact {
            return None;
        }

        let leads = encoding::leads(&syntax.sets, set);
        let single = if unit == Unit::Char { leads & ByteSet::ASCII } else { leads };
        let sure = leads & !single & !encoding::leads_outside(syntax.sets.ranges(set));
        let pairs = sure & (0xC2..=0xDF).collect();
        // After 0xE0 and 0xED, not every continuation byte is valid.
        let triples = sure & (0xE1..=0xEF).filter(|&lead| lead != 0xED).collect();
        let doubtful = leads & !(single | pairs | triples);
        let (decoder, whole) = (Decoder::new(alphabet), !before.is_empty());
        Some(Self {
            single,
            pairs,
            triples,
            doubtful,
            is_wide: leads != single,
            decoder,
            set,
            whole,
        })
    }

    /// If the byte before `at` is in a run: the first position from `at` on at which a match could
    /// start within that run.
    #[inline]
    pub fn resume(&self, text: &[u8], at: usize) -> Option<usize> {
        self.member_before(text, at).map(|end| if self.whole { usize::MAX } else { end })
    }

    /// Puts the next runs from `at`, which is in none, in `spans`, and counts them. `prefilter`
    /// must be this one.
    #[inline]
    pub fn pair_edges<S: From<Range<usize>>>(
        &self,
        prefilter: &Prefilter,
        window: &mut Candidates,
        (text, mut at): (&[u8], usize),
        spans: &mut [S],
    ) -> usize {
        let (mut count, mut open) = (0, None);
        while count < spans.len() {
            let Word { start: base, bits: mut edges } = window.next_word(prefilter, text, at);
            if edges == 0 {
                let Some(start) = open else { break };
                spans[count] = (start..text.len()).into();
                return count + 1;
            }
            let pop = |edges: &mut u64| {
                let edge = base + edges.trailing_zeros() as usize;
                *edges &= edges.wrapping_sub(1);
                edge
            };
            let mut start = open.take().unwrap_or_else(|| pop(&mut edges));
            while edges != 0 && count < spans.len() {
                spans[count] = (start..pop(&mut edges)).into();
                count += 1;
                // With no edge left, this is the start of the next block.
                start = pop(&mut edges);
            }
            open = (start < base + BLOCK).then_some(start);
            at = base + BLOCK;
        }
        count
    }

    /// The end of the member that holds the byte before `at`.
    #[inline]
    fn member_before(&self, text: &[u8], at: usize) -> Option<usize> {
        let last = at.checked_sub(1)?;
        if text[last].is_ascii() || self.decoder.alphabet().unit() == Unit::Byte {
            return self.single.contains(text[last]).then_some(at);
        }
        let start = (at.saturating_sub(4)..at).rfind(|&at| !utf8::is_continuation(text[at]))?;
        let end = start + self.member_width(text, start);
        (end >= at).then_some(end)
    }

    /// The width of the member that starts at `at`, or 0.
    #[inline(always)]
    fn member_width(&self, text: &[u8], at: usize) -> usize {
        let (class, width) = self.decoder.after(text, at);
        width * usize::from(self.decoder.alphabet().contains(self.set, class))
    }
}

/// The assertions before a greedy `set+`, the set, and the assertions after it.
fn parts(syntax: &Syntax) -> Option<(Vec<Look>, SetId, Vec<Look>)> {
    fn flatten<'e>(expr: &'e Expr, items: &mut Vec<&'e Expr>) {
        match expr {
            Expr::Group(_) | Expr::Concat(_) => {
                expr.children().iter().for_each(|e| flatten(e, items))
            }
            _ => items.push(expr),
        }
    }
    let [pattern] = &syntax.patterns[..] else { return None };
    let mut items = Vec::new();
    flatten(pattern, &mut items);
    let (mut before, mut set, mut after) = (Vec::new(), None, Vec::new());
    for item in items {
        match (item, set) {
            (Expr::Look(look), None) => before.push(*look),
            (Expr::Look(look), Some(_)) => after.push(*look),
            (Expr::Repeat(repeat), None) => match **repeat {
                Repeat { inner: Expr::Set(only), min: 1, max: None, greedy: true, .. } => {
                    set = Some(only)
                }
                _ => return None,
            },
            _ => return None,
        }
    }
    Some((before, set?, after))
}

/// What one block needs to know of the one before.
struct Carry {
    /// 1 if its last byte is in a member.
    inside: u64,
    /// The bytes that its last member has in this block.
    spill: u64,
}

impl Runs {
    #[inline(always)]
    fn carry_into(&self, text: &[u8], at: usize) -> Carry {
        let end = self.member_before(text, at);
        Carry { inside: end.is_some().into(), spill: end.map_or(0, |end| bits::below(end - at)) }
    }

    /// The edges in the block at `at`, and perhaps more past the end of the text.
    #[inline(always)]
    fn edges<V: Vector>(&self, v: V, text: &[u8], at: usize, carry: &mut Carry) -> u64 {
        let block = v.load_at(text, at);
        let mut members = u128::from(v.top_bits(v.members(&self.single, block)) | carry.spill);
        if self.is_wide && v.top_bits(block) != 0 {
            let second = v.continuation_bits(v.load_at(text, at + 1));
            let third = v.continuation_bits(v.load_at(text, at + 2));
            let triples = v.top_bits(v.members(&self.triples, block)) & second & third;
            let wide = u128::from(v.top_bits(v.members(&self.pairs, block)) & second | triples);
            members |= wide | wide << 1 | u128::from(triples) << 2;
            for offset in bits::ones(v.top_bits(v.members(&self.doubtful, block))) {
                members |= u128::from(bits::below(self.member_width(text, at + offset))) << offset;
            }
        }
        let here = members as u64;
        let edges = here ^ (here << 1 | carry.inside);
        *carry = Carry { inside: here >> (BLOCK - 1), spill: (members >> BLOCK) as u64 };
        edges
    }
}

impl Kernel<Mark, &mut Candidates> for Runs {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(&self, v: V, text: &[u8], at: usize, candidates: &mut Candidates) {
        let (mut marked, mut carry) = (Marked::nothing(at), self.carry_into(text, at));
        while marked.end < text.len() && marked.has_room(candidates) {
            let edges = self.edges(v, text, marked.end, &mut carry);
            marked.push(edges & bits::below(text.len() - marked.end), candidates);
        }
        candidates.marked = marked;
    }
}
