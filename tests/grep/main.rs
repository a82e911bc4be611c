//! `nerode grep`, and what all commands share, driven through the real binary.
#![cfg(all(feature = "cli", unix))]

mod dialects;
mod faults;
mod files;
mod large;
mod linear;
mod manual;
mod output;
mod patterns;
mod pitfalls;
mod reading;
mod ripgrep;
#[path = "../matching/support.rs"]
#[allow(dead_code, reason = "these tests only read a shared file")]
mod shared;
mod support;
mod walk;
