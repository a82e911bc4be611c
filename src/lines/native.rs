//! Runs plain code with the instructions that this processor has.

use crate::prefilter::{Isa, Kernel, Vector};

/// Runs `job`, compiled as a kernel is, which makes counting, shifting and copying take fewer
/// instructions. Only what is inlined into it gains.
#[inline(always)]
pub fn natively<T, F: FnOnce() -> T>(job: F) -> T {
    match Isa::detect().vectorise() {
        Some(kernel) => kernel(&Native, &[], 0, job),
        None => job(),
    }
}

struct Native;

impl<T, F: FnOnce() -> T> Kernel<(), F> for Native {
    type Output = T;

    #[inline(always)]
    fn run<V: Vector>(&self, _: V, _: &[u8], _: usize, job: F) -> T {
        job()
    }
}
