//! Kernels for one to three probes of one form, which is what most patterns come to. They have no
//! list to go through, so on a line they take a few instructions.

use super::test::{Form, Probe};
use crate::bits;
use crate::prefilter::candidates::{GROUP, Word};
use crate::prefilter::vector::{BLOCK, Isa, Kernel, Vector};
use crate::prefilter::{FirstKernel, Kind, Prefilter};

/// The forms that have such kernels, as a kernel names them.
const FORMS: [Form; 4] = [Form::Equal, Form::Alike, Form::Among, Form::Member];

/// The job of finding the first candidates of `N` probes that all have the form `FORMS[FORM]`.
struct Few<const FORM: usize, const N: usize>;

/// The kernel for `probes`, if there is one. They must be in the order of their offsets, and where
/// the last one's byte is past the end of the text there must be no candidate.
pub fn kernel(probes: &[Probe], isa: Isa) -> Option<FirstKernel> {
    let are = |forms: &[Form]| probes.iter().all(|probe| forms.contains(&probe.test.form));
    let (are_equal, are_alike) = (are(&[Form::Equal]), are(&[Form::Equal, Form::Alike]));
    match probes.len() {
        1 if are_equal => isa.vectorise::<Prefilter, Few<0, 1>, ()>(),
        2 if are_equal => isa.vectorise::<Prefilter, Few<0, 2>, ()>(),
        3 if are_equal => isa.vectorise::<Prefilter, Few<0, 3>, ()>(),
        1 if are_alike => isa.vectorise::<Prefilter, Few<1, 1>, ()>(),
        2 if are_alike => isa.vectorise::<Prefilter, Few<1, 2>, ()>(),
        3 if are_alike => isa.vectorise::<Prefilter, Few<1, 3>, ()>(),
        1 if are(&[Form::Among]) => isa.vectorise::<Prefilter, Few<2, 1>, ()>(),
        1 if are(&[Form::Member]) => isa.vectorise::<Prefilter, Few<3, 1>, ()>(),
        _ => None,
    }
}

impl<const FORM: usize, const N: usize> Kernel<Few<FORM, N>> for Prefilter {
    type Output = Word;

    #[inline(always)]
    fn run<V: Vector>(&self, v: V, text: &[u8], at: usize, (): ()) -> Word {
        let Kind::Probes(probes) = &self.kind else { unreachable!("the kernel is for probes") };
        let probes: &[Probe; N] = probes.probes.first_chunk().expect("it is for this many");
        let (near, far) = (usize::from(probes[0].offset), usize::from(probes[N - 1].offset));
        // The positions at which every probe has a byte to test.
        let count = text.len().saturating_sub(at).saturating_sub(far);
        if count == 0 {
            return Word::NONE;
        }
        let rest = &text[at + near..];
        if count >= BLOCK {
            let word = first_in_blocks(v, (probes, FORMS[FORM]), rest, count);
            return Word { start: at + word.start, ..word };
        }
        let (shared, mut passed) = (v.load_short(rest), bits::below(count));
        for probe in probes {
            let shift = (usize::from(probe.offset) - near) % BLOCK;
            // One load serves all the probes, if it has all that is left.
            passed &= match N == 1 || rest.len() <= BLOCK {
                true => v.top_bits(probe.test.apply(v, FORMS[FORM], shared)) >> shift,
                false => v.top_bits(probe.test.apply(v, FORMS[FORM], v.load_at(rest, shift))),
            };
        }
        Word { start: at, bits: passed }
    }
}

/// The first candidates among `count` positions, which fill a block at least. `bytes` start with
/// the first probe's at the first position.
#[inline(always)]
fn first_in_blocks<V: Vector, const N: usize>(
    v: V,
    (probes, form): (&[Probe; N], Form),
    bytes: &[u8],
    count: usize,
) -> Word {
    let mut lanes = [bytes; N];
    for (lane, probe) in lanes.iter_mut().zip(probes) {
        *lane = &bytes[usize::from(probe.offset - probes[0].offset)..][..count];
    }
    let (last, mut start) = (count - BLOCK, 0);
    loop {
        // The last block overlaps the one before.
        start = last.min(start);
        let [block] = passed::<V, N, 1>(v, (probes, form), lanes, start);
        let bits = v.top_bits(block);
        if bits != 0 || start == last {
            return Word { start, bits };
        }
        start += BLOCK;
        if start + 2 * GROUP * BLOCK < count {
            // From here on the first probe's loads cross no line of the cache.
            start -= (bytes.as_ptr().addr() + start) % BLOCK;
            while start < count - GROUP * BLOCK {
                let [a, b, c, d] = passed::<V, N, GROUP>(v, (probes, form), lanes, start);
                if v.has_top_bits(v.or(v.or(a, b), v.or(c, d))) {
                    let words = [v.top_bits(a), v.top_bits(b), v.top_bits(c), v.top_bits(d)];
                    return Word::first_of(|index| start + index * BLOCK, words);
                }
                start += GROUP * BLOCK;
            }
        }
    }
}

/// Where all the probes pass, in `BLOCKS` blocks from `start`.
#[inline(always)]
#[allow(clippy::needless_range_loop, reason = "an iterator keeps the blocks out of registers")]
fn passed<V: Vector, const N: usize, const BLOCKS: usize>(
    v: V,
    (probes, form): (&[Probe; N], Form),
    lanes: [&[u8]; N],
    start: usize,
) -> [V::Block; BLOCKS] {
    let mut passed = [v.splat(0xFF); BLOCKS];
    for probe in 0..N {
        let (blocks, _) = lanes[probe][start..][..BLOCKS * BLOCK].as_chunks();
        for index in 0..BLOCKS {
            let block = probes[probe].test.apply(v, form, v.load(&blocks[index]));
            passed[index] = v.and(passed[index], block);
        }
    }
    passed
}
