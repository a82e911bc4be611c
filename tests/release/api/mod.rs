//! The whole public API of release 0.1, as its documentation lists it. These files only have to
//! compile. Never change a line of them: a line that stops compiling is a program that stops too.

/// Each function can be called with these types, and gives that type.
macro_rules! functions {
    ($($($name:ident)::+($($argument:ident: $input:ty),*) $(-> $output:ty)?
        $(where [$($generics:tt)*])?;)*) => {
        $(const _: () = {
            fn call<$($($generics)*)?>($($argument: $input),*) $(-> $output)? {
                $($name)::+($($argument),*)
            }
        };)*
    };
}

/// Each type has these traits.
macro_rules! traits {
    ($($subject:ty: $($bound:path),+ $(where [$($generics:tt)*])?;)*) => {
        $(const _: () = {
            #[allow(clippy::implied_bounds_in_impls, reason = "the lists name every trait")]
            fn view<$($($generics)*)?>(value: $subject) -> impl Sized $(+ $bound)+ {
                value
            }
        };)*
    };
}

mod automata;
mod bytes;
mod compile;
mod language;
mod string;

mod prelude {
    pub use std::borrow::Cow;
    pub use std::fmt::{Debug, Display};
    pub use std::hash::Hash;
    pub use std::io::{self, Read};
    pub use std::iter::FusedIterator;
    pub use std::ops::{BitAnd, BitOr, Index, Not, Range, Sub};
    pub use std::panic::{RefUnwindSafe, UnwindSafe};
    pub use std::str::FromStr;

    /// The traits that a type gets from its fields, and so can lose unnoticed.
    pub trait Auto: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

    impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Auto for T {}
}
