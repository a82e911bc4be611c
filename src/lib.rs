//! Regular expressions on minimal DFAs.

#![allow(dead_code, unused_imports)]

mod bits;
mod id;
mod intern;

mod alphabet;
mod dfa;
mod nfa;
mod syntax;
