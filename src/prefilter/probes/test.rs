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
        let (mut table, size) = ([0x80; 16], set.len());
        if size <= table.len() {
            set.iter().for_each(|byte| table[usize::from(byte & 0x0F)] = byte);
        }
        match set.iter().next() {
            Some(only) if size == 1 => Self::alike(only, 0),
            _ if table.iter().filter(|byte| byte.is_ascii()).count() == size => {
                Self::by_table(Form::Among, table)
            }
            _ => Self { form: Form::Member, operands: *set.halves() },
        }
    }

    /// The byte that passes it, if it is of the form that has only one.
    pub fn byte(&self) -> Option<u8> {
        (self.form == Form::Equal).then_some(self.operands[0][0])
    }

    /// The bytes that pass it, unless it sorts them into buckets.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn members(&self) -> Option<ByteSet> {
        let [table, [ignored, ..]] = self.operands;
        match self.form {
            Form::Equal | Form::Alike => Some(ByteSet::alike(table[0], ignored)),
            Form::Among => Some(table.into_iter().filter(u8::is_ascii).collect()),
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
