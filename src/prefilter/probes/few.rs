//! Kernels for one to three probes of one form, which is what most patterns come to. They have no
//! list to go through, so on a line they take a few instructions.

use super::test::{Form, Probe};
use super::{GROUP_SPAN, Probes, union};
use crate::bits;
use crate::prefilter::candidates::{Candidates, GROUP, Word};
use crate::prefilter::factor::SPAN;
use crate::prefilter::vector::{BLOCK, Isa, Kernel, Vector};
use crate::prefilter::{Kind, Prefilter};

/// The forms that have such kernels, as a kernel names them.
const FORMS: [Form; 5] = [Form::Equal, Form::Alike, Form::Among, Form::Akin, Form::Member];

/// After this many bytes with no candidate, the next is taken to be far off too.
const FAR: usize = 2 << 10;

/// The job of `N` probes that all have the form `FORMS[FORM]`.
struct Few<const FORM: usize, const N: usize>;

/// What such a kernel can be asked for: its first candidates with `()`, or else to mark many.
pub trait Request {
    type Output;

    fn serve<V: Vector, const N: usize>(
        self,
        v: V,
        shape: Shape<'_, N>,
        text: &[u8],
        at: usize,
    ) -> Self::Output;
}

/// Probes whose number and form the compiler knows. They are in the order of their offsets.
#[derive(Clone, Copy)]
pub struct Shape<'a, const N: usize> {
    all: &'a Probes,
    probes: &'a [Probe; N],
    form: Form,
}

type FewKernel<R> = fn(&Prefilter, &[u8], usize, R) -> <R as Request>::Output;

impl Probes {
    /// The kernel of its own shape, if there is one.
    pub(in crate::prefilter) fn kernel_for_few<R: Request>(
        &self,
        isa: Isa,
    ) -> Option<FewKernel<R>> {
        let are = |form| self.probes.iter().all(|probe| probe.test.form == form);
        match self.probes.len() {
            _ if self.looks_behind || self.may_overhang => None,
            1 if are(Form::Equal) => isa.vectorise::<Prefilter, Few<0, 1>, R>(),
            2 if are(Form::Equal) => isa.vectorise::<Prefilter, Few<0, 2>, R>(),
            3 if are(Form::Equal) => isa.vectorise::<Prefilter, Few<0, 3>, R>(),
            1 if are(Form::Alike) => isa.vectorise::<Prefilter, Few<1, 1>, R>(),
            2 if are(Form::Alike) => isa.vectorise::<Prefilter, Few<1, 2>, R>(),
            3 if are(Form::Alike) => isa.vectorise::<Prefilter, Few<1, 3>, R>(),
            1 if are(Form::Among) => isa.vectorise::<Prefilter, Few<2, 1>, R>(),
            1 if are(Form::Akin) => isa.vectorise::<Prefilter, Few<3, 1>, R>(),
            1 if are(Form::Member) => isa.vectorise::<Prefilter, Few<4, 1>, R>(),
            _ => None,
        }
    }
}

impl<const FORM: usize, const N: usize, R: Request> Kernel<Few<FORM, N>, R> for Prefilter {
    type Output = R::Output;

    #[inline(always)]
    fn run<V: Vector>(&self, v: V, text: &[u8], at: usize, request: R) -> R::Output {
        let Kind::Probes(all) = &self.kind else { unreachable!("the kernel is for probes") };
        let probes: &[Probe; N] = all.probes.first_chunk().expect("it is for this many");
        request.serve(v, Shape { all, probes, form: FORMS[FORM] }, text, at)
    }
}

impl Request for () {
    type Output = Word;

    #[inline(always)]
    fn serve<V: Vector, const N: usize>(
        self,
        v: V,
        shape: Shape<'_, N>,
        text: &[u8],
        at: usize,
    ) -> Word {
        let Shape { probes, form, .. } = shape;
        let (near, far) = (usize::from(probes[0].offset), usize::from(probes[N - 1].offset));
        let Some(rest) = text.get(at.saturating_add(near)..) else { return Word::NONE };
        // The positions at which every probe has a byte to test.
        let count = rest.len().saturating_sub(far.wrapping_sub(near));
        if count >= BLOCK {
            let word = shape.first_in_blocks(v, rest, count);
            return Word { start: at + word.start, ..word };
        }
        let (shared, mut passed) = (v.load_short(rest), bits::below(count));
        for probe in probes {
            let shift = (usize::from(probe.offset) - near) % BLOCK;
            // One load serves all the probes, if it has all that is left.
            passed &= match N == 1 || rest.len() <= BLOCK {
                true => v.top_bits(probe.test.apply(v, form, shared)) >> shift,
                false => v.top_bits(probe.test.apply(v, form, v.load_at(rest, shift))),
            };
        }
        Word { start: at, bits: passed }
    }
}

/// It must be asked only where [`Probes::whole_blocks`] has a group.
impl Request for &mut Candidates {
    type Output = ();

    #[inline(always)]
    fn serve<V: Vector, const N: usize>(self, v: V, shape: Shape<'_, N>, text: &[u8], at: usize) {
        let bytes = &text[usize::from(shape.probes[0].offset)..];
        self.mark_groups(
            at,
            shape.all.whole_blocks(text, at),
            #[inline(always)]
            |start| words(v, shape.passed(v, &bytes[start..])),
        );
    }
}

#[inline(always)]
fn words<V: Vector>(v: V, [a, b, c, d]: [V::Block; GROUP]) -> [u64; GROUP] {
    [v.top_bits(a), v.top_bits(b), v.top_bits(c), v.top_bits(d)]
}

impl<const N: usize> Shape<'_, N> {
    /// The first candidates among `count` positions, which fill a block at least. `bytes` start
    /// with the first probe's for the first position.
    #[inline(always)]
    fn first_in_blocks<V: Vector>(self, v: V, bytes: &[u8], count: usize) -> Word {
        let (last, mut start) = (count - BLOCK, 0);
        if bytes.len() >= BLOCK + GROUP_SPAN {
            let [block] = self.passed(v, bytes);
            if let bits @ 1.. = v.top_bits(block) {
                return Word { start, bits };
            }
            // From here on the first probe's loads cross no line of the cache.
            let mut rest = &bytes[BLOCK - bytes.as_ptr().addr() % BLOCK..];
            loop {
                if N > 1 {
                    rest = self.all.pass_guard(v, rest, self.probes[0].offset);
                } else if self.form == Form::Equal && bytes.len() - rest.len() > FAR {
                    rest = self.pass_pairs(v, rest);
                }
                let Some(span) = rest.first_chunk::<GROUP_SPAN>() else { break };
                let group = self.passed(v, span);
                if v.has_top_bits(union(v, group)) {
                    let start = bytes.len() - rest.len();
                    return Word::first_of(|index| start + index * BLOCK, words(v, group));
                }
                rest = &rest[GROUP * BLOCK..];
            }
            start = bytes.len() - rest.len();
        }
        loop {
            // The last block overlaps the one before.
            start = last.min(start);
            let [block] = self.passed(v, &bytes[start..]);
            let bits = v.top_bits(block);
            if bits != 0 || start == last {
                return Word { start, bits };
            }
            start += BLOCK;
        }
    }

    /// Passes over two groups at a time, until they have a candidate. One test for one byte is so
    /// little work that fewer branches let more of the text be fetched at once.
    #[inline(always)]
    fn pass_pairs<V: Vector>(self, v: V, mut rest: &[u8]) -> &[u8] {
        while let Some((pair, more)) = rest.split_first_chunk::<{ 2 * GROUP * BLOCK }>()
            && let [first, second] = [self.passed(v, pair), self.passed(v, &pair[GROUP * BLOCK..])]
            && !v.has_top_bits(v.or(union(v, first), union(v, second)))
        {
            rest = more;
        }
        rest
    }

    /// Where all the probes pass in the first `BLOCKS` blocks, given the `bytes` from the first's on.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "an iterator keeps the blocks out of registers")]
    fn passed<V: Vector, const BLOCKS: usize>(self, v: V, bytes: &[u8]) -> [V::Block; BLOCKS] {
        let mut passed = [v.splat(0xFF); BLOCKS];
        for Probe { offset, test } in self.probes {
            let shift = usize::from(offset.wrapping_sub(self.probes[0].offset)) % SPAN;
            let (blocks, _) = bytes[shift..][..BLOCKS * BLOCK].as_chunks();
            for index in 0..BLOCKS {
                passed[index] =
                    v.and(passed[index], test.apply(v, self.form, v.load(&blocks[index])));
            }
        }
        passed
    }
}
