//! Stands in for `mapping` on the systems where files are only read.

use std::fs::File;

pub enum Mapping {}

impl Mapping {
    pub fn new(_: &File, _: u64) -> Option<Mapping> {
        None
    }

    pub fn bytes(&self) -> &[u8] {
        match *self {}
    }

    pub fn still_has(&self, _: usize, _: u8) -> bool {
        match *self {}
    }

    pub fn release(&self, _: usize) {}
}
