//! What `--stats` and `--json` add up, for one file or for all.

use std::ops::AddAssign;
use std::time::Duration;

#[derive(Clone, Copy, Default)]
pub struct Stats {
    pub elapsed: Duration,
    pub files: u64,
    pub files_with_match: u64,
    pub bytes_searched: u64,
    pub bytes_printed: u64,
    pub lines: u64,
    pub matches: u64,
}

impl AddAssign for Stats {
    fn add_assign(&mut self, other: Stats) {
        self.elapsed += other.elapsed;
        self.files += other.files;
        self.files_with_match += other.files_with_match;
        self.bytes_searched += other.bytes_searched;
        self.bytes_printed += other.bytes_printed;
        self.lines += other.lines;
        self.matches += other.matches;
    }
}
