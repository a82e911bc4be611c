//! How common each byte is: a guess about text in general, corrected by a sample of the text.

use crate::alphabet::ByteSet;

/// The guess counts for as much as a sample of this many bytes.
const GUESS_WEIGHT: f32 = 192.0;

/// Bytes of English prose, source code and logs, in falling groups, with the share of each byte.
const GUESS: [(&[u8], f32); 8] = [
    (b" ", 0.14),
    (b"e", 0.08),
    (b"taoinsr", 0.05),
    (b"hldcu\n", 0.025),
    (b"mfpgwyb.,01", 0.013),
    (b"vk2-_/\"'():=;TISAE\t", 0.005),
    (b"x3456789<>CDHLMNOPRW\r", 0.0025),
    (b"jqzBFGUVY!?*{}[]#&+", 0.001),
];

/// The share of any other byte.
const OTHER: f32 = 0.0003;

/// The chance of each byte.
#[derive(Clone, Debug)]
pub struct Frequencies([f32; 256]);

impl Frequencies {
    /// The frequencies to expect in `text` and in texts like it.
    pub fn of_text(text: &[u8]) -> Self {
        let mut counts = [OTHER * GUESS_WEIGHT; 256];
        for (bytes, share) in GUESS {
            bytes.iter().for_each(|&byte| counts[usize::from(byte)] = share * GUESS_WEIGHT);
        }
        // In integers, as adding to one count again and again waits for each addition.
        let mut seen = [0u32; 256];
        text.iter().for_each(|&byte| seen[usize::from(byte)] += 1);
        counts.iter_mut().zip(seen).for_each(|(count, seen)| *count += seen as f32);
        let total: f32 = counts.iter().sum();
        Self(counts.map(|count| count / total))
    }

    /// The chance that a byte is in `set`. It is never quite 0.
    pub fn of(&self, set: ByteSet) -> f32 {
        let sum = |set: ByteSet| set.iter().map(|byte| self.0[usize::from(byte)]).sum::<f32>();
        (if set.len() <= 128 { sum(set) } else { 1.0 - sum(!set) }).clamp(1e-6, 1.0)
    }

    /// What becomes of a chance once nearby bytes have passed their tests. Patterns look for what
    /// occurs in texts, so the rest of one follows more often than it would at random.
    pub fn in_context(chance: f32) -> f32 {
        chance + 0.15 * chance.sqrt() * (1.0 - chance).powi(2)
    }
}
