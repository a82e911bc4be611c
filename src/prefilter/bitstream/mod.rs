//! The prefilter for patterns made of classes: runs the pattern backwards over bit masks of the text.
//!
//! Each set gets a *stream*, with a bit for each position whose byte it holds. A stream of marks
//! says where the rest of the pattern could match, and stepping back over a set is a shift and an
//! `and`, for thousands of positions at once (after Cameron's Parabix). Whatever is unknown, such
//! as the text past the window, counts as a match, so the last marks include every true start.
//!
//! Where a set has wider characters, their continuation bytes are squeezed out of the streams
//! first. A character is then one bit, known by its first byte.

mod compile;
mod outline;
mod packing;

use arrayvec::ArrayVec;

use super::candidates::{Candidates, GROUP, Marked, WINDOW, Word};
use super::flanks::Flank;
use super::vector::{BLOCK, Kernel, Vector};
use super::{Kind, Mark, Prefilter};
use crate::bits;
use packing::Packer;

pub use outline::match_rate;

/// The streams of one program, which are on the stack. By then a table is about as fast.
const MAX_STREAMS: usize = 96;

/// Names a stream: the two constants, then those of the sets, then those of the steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Stream(u8);

impl Stream {
    const NONE: Self = Self(0);
    const ALL: Self = Self(1);
    const CONSTANTS: usize = 2;
}

/// Makes the stream whose bit `p` is `here[p] & there[p + distance] | or[p]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Step {
    here: Stream,
    there: Stream,
    /// From -1 to 63.
    distance: i8,
    or: Stream,
}

/// A program over streams.
#[derive(Clone, Debug)]
pub struct BitStreams {
    sets: Box<[Flank]>,
    steps: Box<[Step]>,
    starts: Stream,
    /// Some set has characters of several bytes.
    squeezes: bool,
    /// Every set has only ASCII, so what else the text has makes no difference.
    is_ascii: bool,
}

impl BitStreams {
    /// The starts in the `N - 2` blocks from `at`, between two words of padding.
    #[inline(always)]
    fn sift<V: Vector, const N: usize>(&self, v: V, text: &[u8], at: usize) -> [u64; N] {
        let (rest, blocks) = (&text[at..], N - 2);
        let window = &rest[..rest.len().min(blocks * BLOCK)];
        let (whole, tail) = window.as_chunks::<BLOCK>();
        let tail = if whole.len() < blocks { v.load_short(tail) } else { v.splat(0) };
        let mut any = tail;
        for block in if self.is_ascii { &[] } else { whole } {
            any = v.or(any, v.load(block));
        }
        let is_ascii = self.is_ascii || v.top_bits(any) == 0;

        // Evaluates `$word` for each block, into a stream of zeros.
        macro_rules! fill {
            ($stream:ident, $block:ident => $word:expr) => {{
                for (word, bytes) in $stream[1..].iter_mut().zip(whole) {
                    let $block = v.load(bytes);
                    *word = $word;
                }
                if whole.len() < blocks {
                    let $block = tail;
                    $stream[1 + whole.len()] = $word & bits::below(window.len() % BLOCK);
                }
            }};
        }

        let mut packer = None;
        if self.squeezes && !is_ascii {
            let (mut kept, mut owed) = ([0; N], [0; 3]);
            fill!(kept, block => !claimed(v, block, &mut owed));
            packer = Some(Packer::new(v, kept));
        }

        // Each stream is made where it stays, as copying words that have just been written stalls.
        let mut streams = ArrayVec::<[u64; N], MAX_STREAMS>::new();
        streams.push([0; N]);
        streams.push([u64::MAX; N]);
        for Flank { bytes, edge } in &self.sets {
            streams.push([0; N]);
            let stream = streams.last_mut().expect("one has been pushed");
            match is_ascii || bytes.is_ascii() {
                true => fill!(stream, block => v.top_bits(v.ascii_members(bytes, block))),
                false => fill!(stream, block => v.top_bits(v.members(bytes, block))),
            }
            let length = match &packer {
                Some(packer) => packer.squeeze(v, stream),
                None => window.len(),
            };
            stream[0] =
                u64::from(text[..at].last().map_or(*edge, |&byte| bytes.contains(byte))) << 63;
            if *edge || window.len() < rest.len() {
                stream[1 + length / BLOCK] |= u64::MAX << (length % BLOCK);
                stream[2 + length / BLOCK..].iter_mut().for_each(|word| *word = u64::MAX);
            }
        }
        for step in &self.steps {
            let stream = step.run(&streams);
            streams.push(stream);
        }
        let starts = &streams[usize::from(self.starts.0)];
        match &packer {
            Some(packer) => packer.spread(v, starts),
            None => *starts,
        }
    }

    /// Marks the next `N - 2` blocks, less the last if the text goes on: that has too many candidates
    /// that only the text after it would rule out.
    #[inline(always)]
    fn mark<V: Vector, const N: usize>(
        &self,
        v: V,
        text: &[u8],
        at: usize,
        candidates: &mut Candidates,
    ) {
        let (starts, rest) = (self.sift::<V, N>(v, text, at), text.len() - at);
        let length = if rest <= (N - 2) * BLOCK { rest } else { (N - 3) * BLOCK };
        let words = &mut candidates.words[..N - 2];
        words.copy_from_slice(&starts[1..N - 1]);
        if let Some(last) = words.get_mut(length / BLOCK) {
            *last &= bits::below(length % BLOCK);
        }
        let occupied = words.iter().rfold(0, |bits, &word| bits << 1 | u32::from(word != 0));
        let occupied = occupied & bits::below(length.div_ceil(BLOCK)) as u32;
        candidates.marked = Marked { start: at, end: at + length, occupied };
    }
}

/// The continuation bytes of `block` that a lead byte before them claims. A stray one is a symbol
/// of its own, and must stay: `\b` holds after the `é` of `é\x80b`. `owed` says whether the last
/// byte before the block was owed one more, two more and three more.
#[inline(always)]
fn claimed<V: Vector>(v: V, block: V::Block, owed: &mut [u64; 3]) -> u64 {
    let (continuations, mut paid) = (v.continuation_bits(block), 0);
    for (count, lead) in [(2, 0xF0), (1, 0xE0), (0, 0xC0)] {
        let owes = v.top_bits(v.equal(v.and(block, v.splat(lead)), v.splat(lead))) | paid;
        paid = continuations & (owes << 1 | std::mem::replace(&mut owed[count], owes >> 63));
    }
    paid
}

impl Step {
    #[inline(always)]
    fn run<const N: usize>(self, streams: &[[u64; N]]) -> [u64; N] {
        let stream = |stream: Stream| &streams[usize::from(stream.0)];
        let (here, or) = (stream(self.here), stream(self.or));
        let there = &stream(self.there)[usize::from(self.distance >= 0)..][..N - 1];
        let shift = u32::from(self.distance as u8) % 64;
        let mut made = [u64::MAX; N];
        for index in 1..N - 1 {
            let moved = there[index - 1] >> shift | there[index] << 1 << (63 - shift);
            made[index] = here[index] & moved | or[index];
        }
        made
    }
}

impl Kernel<BitStreams> for Prefilter {
    type Output = Word;

    #[inline(always)]
    fn run<V: Vector>(&self, v: V, text: &[u8], at: usize, (): ()) -> Word {
        match (&self.kind, text.len().checked_sub(at)) {
            (Kind::BitStreams(program), Some(rest @ ..=BLOCK)) => {
                Word { start: at, bits: program.sift::<V, 3>(v, text, at)[1] & bits::below(rest) }
            }
            _ => self.first_marked(text, at),
        }
    }
}

impl Kernel<Mark, &mut Candidates> for BitStreams {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(&self, v: V, text: &[u8], at: usize, candidates: &mut Candidates) {
        if text.len() - at <= GROUP * BLOCK || candidates.appetite < WINDOW {
            self.mark::<V, { GROUP + 2 }>(v, text, at, candidates);
        } else {
            // A stream then fills whole AVX2 vectors, and is copied without a call, padding too.
            self.mark::<V, { WINDOW - 2 }>(v, text, at, candidates);
        }
    }
}

impl std::fmt::Display for BitStreams {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} steps over the bit streams of {} sets", self.steps.len(), self.sets.len())
    }
}
