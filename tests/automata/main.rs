//! Automata with named states: reading, combining, printing and explaining them, through the
//! library and through the binary.

mod commands;
mod constructions;
mod courses;
mod escaping;
mod explaining;
mod jflap;
mod jflap_7;
mod limits;
mod notation;
mod page;
mod plan;
mod random;
mod round_trips;
mod samples;
mod support;
mod tables;
