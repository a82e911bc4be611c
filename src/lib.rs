//! Regular expressions on minimal DFAs.
