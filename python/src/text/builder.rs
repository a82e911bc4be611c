//! Parts of strings, or of buffers, in; one `str` or `bytes` out.

use std::collections::TryReserveError;
use std::ops::Range;

use pyo3::ffi;
use pyo3::prelude::*;

use super::subject::{Units, new_bytes};
use crate::errors;

/// Code points, in the width of the widest part so far.
pub enum Builder {
    One(Vec<u8>),
    Two(Vec<u16>),
    Four(Vec<u32>),
}

impl Builder {
    pub fn new() -> Self {
        Self::One(Vec::new())
    }

    #[inline]
    pub fn push(&mut self, units: Units<'_>, range: Range<usize>) -> PyResult<()> {
        if range.is_empty() {
            return Ok(());
        }
        match (&mut *self, units) {
            (Self::One(all), Units::Ucs1(part)) => append(all, &part[range]),
            (Self::Two(all), Units::Ucs1(part)) => append(all, &part[range]),
            (Self::Two(all), Units::Ucs2(part)) => append(all, &part[range]),
            (Self::Four(all), Units::Ucs1(part)) => append(all, &part[range]),
            (Self::Four(all), Units::Ucs2(part)) => append(all, &part[range]),
            (Self::Four(all), Units::Ucs4(part)) => append(all, &part[range]),
            (Self::One(all), Units::Ucs2(part)) => {
                joined(all, &part[range]).map(|all| *self = Self::Two(all))
            }
            (Self::One(all), Units::Ucs4(part)) => {
                joined(all, &part[range]).map(|all| *self = Self::Four(all))
            }
            (Self::Two(all), Units::Ucs4(part)) => {
                joined(all, &part[range]).map(|all| *self = Self::Four(all))
            }
        }
        .map_err(errors::memory)
    }

    pub fn finish(self, py: Python<'_>, is_str: bool) -> PyResult<Bound<'_, PyAny>> {
        let (kind, start, length) = match &self {
            Self::One(all) if !is_str => return new_bytes(py, all),
            Self::One(all) => (ffi::PyUnicode_1BYTE_KIND, all.as_ptr().cast(), all.len()),
            Self::Two(all) => (ffi::PyUnicode_2BYTE_KIND, all.as_ptr().cast(), all.len()),
            Self::Four(all) => (ffi::PyUnicode_4BYTE_KIND, all.as_ptr().cast(), all.len()),
        };
        // SAFETY: There are `length` code points of that kind at `start`. The call copies them into
        // the narrowest kind, and gives a new reference or null with an exception set.
        unsafe {
            let new = ffi::PyUnicode_FromKindAndData(kind as _, start, length as isize);
            Bound::from_owned_ptr_or_err(py, new)
        }
    }
}

/// The first room that is taken, in code points: a line, so that most results never move.
const LINE: usize = 128;

#[inline(always)]
fn append<T, U: Copy + Into<T>>(all: &mut Vec<T>, part: &[U]) -> Result<(), TryReserveError> {
    all.try_reserve(if all.is_empty() { part.len().max(LINE) } else { part.len() })?;
    all.extend(part.iter().map(|&unit| unit.into()));
    Ok(())
}

#[cold]
fn joined<T: Copy, U: Copy + Into<T>>(narrow: &[U], wide: &[T]) -> Result<Vec<T>, TryReserveError> {
    let mut all = Vec::new();
    append(&mut all, narrow)?;
    append(&mut all, wide)?;
    Ok(all)
}
