//! A block of text with the bytes around it, for kernels that look at several offsets.

use super::vector::{BLOCK, Vector};

/// The offsets that a view offers.
pub const SPAN: usize = 32;

/// A block at each of [`SPAN`] offsets. Bytes outside the text are 0.
pub type View = [u8; BLOCK + SPAN];

/// Room for a view that runs over an end of the text.
pub type Padding = [u8; 2 * BLOCK + 1];

/// The view of the block at `at`, which starts one byte before it if `behind`.
#[inline(always)]
pub fn view<'a, V: Vector>(
    vector: V,
    text: &'a [u8],
    (at, behind): (usize, bool),
    padding: &'a mut Option<Padding>,
) -> &'a View {
    let from = at.wrapping_sub(behind.into());
    if let Some(view) = text.get(from..).and_then(<[u8]>::first_chunk) {
        return view;
    }
    let rest = &text[at..];
    let padding = padding.insert([0; 2 * BLOCK + 1]);
    padding[0] = text.get(at.wrapping_sub(1)).copied().unwrap_or(0);
    padding[1..][..BLOCK].copy_from_slice(&vector.store(vector.load_padded(rest)));
    if rest.len() > BLOCK {
        padding[1 + BLOCK..].copy_from_slice(&vector.store(vector.load_padded(&rest[BLOCK..])));
    }
    padding[usize::from(!behind)..].first_chunk().expect("the padding is longer than a view")
}

/// The block at `offset`, which is less than [`SPAN`], of `bytes`.
#[inline(always)]
pub fn block_at<V: Vector>(vector: V, bytes: &[u8], offset: usize) -> V::Block {
    vector.load(bytes[offset..].first_chunk().expect("a view has a block at each offset"))
}
