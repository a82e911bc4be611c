//! The tests that a probe can make of a byte.

use crate::alphabet::ByteSet;
use crate::prefilter::vector::Vector;

/// The ways to test a byte, in the order in which a kernel takes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    /// It is one byte.
    Equal,
    /// The buckets for each low nibble, where only ASCII can pass.
    AsciiLow,
    /// It is one byte once some bits are set, as a letter in either case is.
    Alike,
    /// It is the entry at its low nibble, which serves any ASCII set whose low nibbles differ.
    Among,
    /// The same once the bits of another entry are set, which serves `[a-z]` and `[@{\[]`.
    Akin,
    /// The buckets for each low nibble.
    Low,
    /// The buckets for each high nibble.
    High,
    /// It is in a set.
    Member,
}

/// A test of one byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Test {
    pub form: Form,
    /// Laid out for vector code, so a single byte stands 16 times.
    operands: [[u8; 16]; 2],
}

impl Test {
    /// The test of a form that looks a nibble up in `table`.
    pub fn by_table(form: Form, table: [u8; 16]) -> Self {
        Self { form, operands: [table, [0; 16]] }
    }

    /// The test for being `value` once the bits of `ignored` are set.
    pub fn alike(value: u8, ignored: u8) -> Self {
        let form = if ignored == 0 { Form::Equal } else { Form::Alike };
        Self { form, operands: [[value; 16], [ignored; 16]] }
    }

    /// The cheapest test that only the members of `set` pass.
    pub fn of_set(set: ByteSet) -> Self {
        // For each low nibble, the bits that any member has, and those that all have.
        let (mut any, mut all, size) = ([0; 16], [0xFF; 16], set.len());
        for byte in if set.is_ascii() { set } else { ByteSet::EMPTY }.iter() {
            any[usize::from(byte & 0x0F)] |= byte;
            all[usize::from(byte & 0x0F)] &= byte;
        }
        let (mut table, mut ignored, mut passing) = ([0x80; 16], [0; 16], 0);
        for low in (0..16).filter(|&low| all[low] != 0xFF) {
            (table[low], ignored[low]) = (any[low], any[low] & !all[low]);
            passing += 1 << ignored[low].count_ones();
        }
        match set.iter().next() {
            Some(only) if size == 1 => Self::alike(only, 0),
            _ if passing != size => Self { form: Form::Member, operands: *set.halves() },
            _ if ignored == [0; 16] => Self::by_table(Form::Among, table),
            _ => Self { form: Form::Akin, operands: [table, ignored] },
        }
    }

    /// The byte that passes it, if it is of the form that has only one.
    pub fn byte(&self) -> Option<u8> {
        (self.form == Form::Equal).then_some(self.operands[0][0])
    }

    /// The bytes that pass it, unless it sorts them into buckets.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn members(&self) -> Option<ByteSet> {
        let [table, ignored] = self.operands;
        match self.form {
            Form::Equal | Form::Alike => Some(ByteSet::alike(table[0], ignored[0])),
            Form::Among | Form::Akin => Some(ByteSet::from_fn(|byte| {
                let low = usize::from(byte & 0x0F);
                byte.is_ascii() && byte | ignored[low] == table[low]
            })),
            Form::Member => Some(ByteSet::of_halves(self.operands)),
            Form::AsciiLow | Form::Low | Form::High => None,
        }
    }

    /// The buckets that pass at each byte of `block`. `form` must be its own, and should be a
    /// constant.
    #[inline(always)]
    pub fn apply<V: Vector>(&self, v: V, form: Form, block: V::Block) -> V::Block {
        let [table, ignored] = &self.operands;
        match form {
            Form::Equal => v.equal(block, v.repeat(table)),
            Form::AsciiLow => v.lookup(table, block),
            Form::Alike => v.equal(v.or(block, v.repeat(ignored)), v.repeat(table)),
            Form::Among => v.equal(v.lookup(table, block), block),
            Form::Akin => v.equal(v.lookup(table, block), v.or(block, v.lookup(ignored, block))),
            Form::Low => v.lookup(table, v.and(block, v.splat(0x0F))),
            Form::High => v.lookup(table, v.high_nibbles(block)),
            Form::Member => v.members(&ByteSet::of_halves(self.operands), block),
        }
    }
}

/// A test of the byte at some offset.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    pub offset: u8,
    pub test: Test,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::prefilter::vector::{Isa, Kernel};

    impl Kernel<()> for Test {
        type Output = u64;

        #[inline(always)]
        fn run<V: Vector>(&self, v: V, text: &[u8], at: usize, (): ()) -> u64 {
            v.top_bits(self.apply(v, self.form, v.load_at(text, at)))
        }
    }

    #[test]
    fn only_the_members_of_a_set_pass_its_test() {
        let (mut random, mut forms) = (fastrand::Rng::with_seed(1), Vec::new());
        let bytes: Vec<u8> = (0..=u8::MAX).collect();
        for _ in 0..2_000 {
            let mask = random.choice([0x7F, 0x7F, 0x63, 0xFF]).unwrap();
            let set: ByteSet = (0..random.usize(..12)).map(|_| random.u8(..) & mask).collect();
            let test = Test::of_set(set);
            assert_eq!(test.members(), Some(set));
            for isa in Isa::all() {
                let words = [0, 64, 128, 192].map(|at| isa.compile()(&test, &bytes, at, ()));
                assert_eq!(crate::bits::ones_in(&words).map(|b| b as u8).collect::<ByteSet>(), set);
            }
            forms.push(test.form);
        }
        assert!(
            [Form::Equal, Form::Among, Form::Akin, Form::Member].iter().all(|f| forms.contains(f))
        );
    }
}
