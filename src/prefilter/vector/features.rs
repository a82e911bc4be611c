//! Compiles a kernel for instructions that only some processors of the target have.

/// Gives `$unit` its method `compile`. A value of it must exist only where its `detect` has found
/// all of `$features`.
macro_rules! compile_with {
    ($unit:ident, $features:literal) => {
        impl $unit {
            #[inline(always)]
            pub(super) fn compile<K: Kernel<Job, Out>, Job, Out>(self) -> Compiled<K, Job, Out> {
                #[target_feature(enable = $features)]
                fn run<K: Kernel<Job, Out>, Job, Out>(
                    kernel: &K,
                    text: &[u8],
                    at: usize,
                    out: Out,
                ) -> K::Output {
                    kernel.run($unit(()), text, at, out)
                }
                let run: unsafe fn(&K, &[u8], usize, Out) -> K::Output = run::<K, Job, Out>;
                // SAFETY: the types differ only in `unsafe`, which here asks for no more than these
                // features, and `self` exists only where `detect` has found them.
                unsafe { std::mem::transmute(run) }
            }
        }
    };
}

pub(super) use compile_with;
