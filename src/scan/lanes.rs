//! Passes over text in which an unanchored table finds no match, four lanes at a time.
//!
//! A table loop waits for one load for each symbol, and has time for several others meanwhile. So a
//! block is cut into lanes, and all but the first start as a fresh search would. That guess is
//! then checked: the true state is carried into each lane until it meets the guessed one, which
//! for most patterns takes a few symbols.

#![allow(clippy::needless_range_loop, reason = "an iterator keeps the lanes out of registers")]

use super::walk::Walk;
use crate::alphabet::{ClassId, Decoder, Script, Wide, utf8};
use crate::dfa::{Entry, Stops, Table};

const LANES: usize = 4;

/// The bytes in each lane of the first block and of the largest. Blocks grow while they have no
/// match, so that a near one wastes little.
const FIRST_LANE: usize = 32;
const MAX_LANE: usize = 1 << 10;

/// A block is read a byte at a time if no more than one in this many is outside ASCII.
const SPARSE: usize = 32;

/// Where a lane has come to, and whether it has met a match or a dead or pending move.
#[derive(Clone, Copy)]
struct Lane {
    entry: Entry,
    at: usize,
    seen: Entry,
}

/// Takes `walk` on towards `limit`, but over no move that is a match, dead or pending. It may stop
/// anywhere before one.
#[inline(never)]
pub fn pass_in_lanes(
    table: &Table,
    decoder: &Decoder,
    (text, limit): (&[u8], usize),
    walk: &mut Walk,
) {
    let mut length = FIRST_LANE;
    loop {
        length = length.min(limit.saturating_sub(walk.at + utf8::MAX_WIDTH) / LANES);
        if length < FIRST_LANE || pass_block(table, decoder, text, length, walk).is_none() {
            return;
        }
        length = MAX_LANE.min(2 * length);
    }
}

/// Passes over a block with lanes of about `length` bytes, unless something stops it on the way.
#[inline(always)]
fn pass_block(
    table: &Table,
    decoder: &Decoder,
    text: &[u8],
    length: usize,
    walk: &mut Walk,
) -> Option<()> {
    let block = &text[walk.at..][..LANES * length];
    let wide = block.iter().map(|&byte| u16::from(byte >> 7)).fold(0, u16::wrapping_add);
    let lead = || block.iter().skip(length).copied().find(|&byte| byte >= 0xC0);
    let script =
        if usize::from(wide) > block.len() / SPARSE { decoder.script(lead()?) } else { None };
    let mut edges = [walk.at; LANES + 1];
    for (lane, edge) in edges.iter_mut().enumerate().skip(1) {
        *edge += lane * length;
        while wide > 0 && decoder.splits(text, *edge) {
            *edge += 1;
        }
    }
    let guess = |lane: usize| table.start(decoder.behind(text, edges[lane]));
    let starts = [Entry::plain(walk.row), guess(1), guess(2), guess(3)];
    let mut lanes = [0, 1, 2, 3].map(|n| Lane { entry: starts[n], at: edges[n], seen: starts[n] });
    match script {
        None => {
            run_bytes(table, decoder, (text, walk.at, length), &mut lanes)?;
            lanes.iter_mut().zip(&edges[1..]).for_each(|(lane, &end)| lane.at = end);
        }
        Some(Script::Narrow(pairs)) => run_wide(table, pairs, text, &edges, &mut lanes),
        Some(Script::Broad(pages)) => run_wide(table, pages, text, &edges, &mut lanes),
    }
    for (number, lane) in lanes.into_iter().enumerate() {
        (!lane.seen.halts(Stops::MATCH)).then_some(())?;
        let mut guessed = starts[number].row();
        while guessed != walk.row {
            let (class, width) = decoder.after(text, walk.at);
            let entry = table.step(walk.row, class);
            (walk.at < lane.at && !entry.halts(Stops::MATCH)).then_some(())?;
            (walk.row, walk.at, guessed) =
                (entry.row(), walk.at + width, table.step(guessed, class).row());
        }
        (walk.row, walk.at) = (lane.entry.row(), lane.at);
        // Lanes of wider characters do not all come to their ends together.
        while walk.at < edges[number + 1] {
            let (class, width) = decoder.after(text, walk.at);
            let entry =
                Some(table.step(walk.row, class)).filter(|entry| !entry.halts(Stops::MATCH))?;
            (walk.row, walk.at) = (entry.row(), walk.at + width);
        }
    }
    Some(())
}

/// Runs the lanes over a block that is mostly of symbols of one byte, unless one comes to a pending
/// move. A wider symbol is read by the lane that has its first byte.
#[inline(never)]
fn run_bytes(
    table: &Table,
    decoder: &Decoder,
    (text, start, length): (&[u8], usize, usize),
    lanes: &mut [Lane; LANES],
) -> Option<()> {
    #[cold]
    fn symbol_at(decoder: &Decoder, text: &[u8], at: usize) -> Option<ClassId> {
        (!decoder.splits(text, at)).then(|| decoder.after(text, at).0)
    }
    let part = |lane: usize| &text[start + lane * length..][..length];
    let (parts, mut entries) = ([part(0), part(1), part(2), part(3)], lanes.map(|lane| lane.entry));
    let mut seen = entries;
    for index in 0..length {
        for lane in 0..LANES {
            let at = || start + lane * length + index;
            let class =
                decoder.direct(parts[lane][index]).or_else(|| symbol_at(decoder, text, at()));
            if let Some(class) = class {
                entries[lane] = table.after(entries[lane], class)?;
                seen[lane] = seen[lane].with_flags_of(entries[lane]);
            }
        }
    }
    (0..LANES).for_each(|lane| (lanes[lane].entry, lanes[lane].seen) = (entries[lane], seen[lane]));
    Some(())
}

/// Runs them over text in another script, until one comes to its end, to a move that halts, or to an
/// odd symbol.
#[inline(never)]
fn run_wide(
    table: &Table,
    wide: &impl Wide,
    text: &[u8],
    edges: &[usize; LANES + 1],
    lanes: &mut [Lane; LANES],
) {
    // Each lane has the bytes at which its symbols start, and three more.
    let part = |lane: usize| &text[edges[lane]..text.len().min(edges[lane + 1] + 3)];
    let (mut rests, mut entries) =
        ([part(0), part(1), part(2), part(3)], lanes.map(|lane| lane.entry));
    'block: loop {
        for lane in 0..LANES {
            let Some((class, width)) =
                rests[lane].first_chunk().and_then(|bytes| wide.symbol(bytes))
            else {
                break 'block;
            };
            match table.after(entries[lane], class) {
                Some(entry) if !entry.halts(Stops::MATCH) => entries[lane] = entry,
                _ => break 'block,
            }
            rests[lane] = &rests[lane][width % 4..];
        }
    }
    for lane in 0..LANES {
        let at = edges[lane] + part(lane).len() - rests[lane].len();
        (lanes[lane].entry, lanes[lane].at) = (entries[lane], at);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::alphabet::Alphabet;
    use crate::dfa::{Budget, Config, Mode};
    use crate::nfa::Nfa;
    use crate::syntax::{Syntax, Unit};

    #[test]
    fn lanes_come_to_the_state_that_one_walk_does() {
        let (mut random, mut passed) = (fastrand::Rng::with_seed(1), 0);
        for pattern in [r"a+b{9}", r"\bя.{5}x", r#""[^"]*"x"#, r"(?m)^(?:..)*x$", "日b{3}a{3}"] {
            let syntax = Syntax::parse(&[pattern], &Default::default()).unwrap();
            let decoder = Decoder::new(Alphabet::new(&syntax, Unit::Char));
            let (alphabet, budget) =
                (decoder.alphabet(), Budget { memory: 1 << 20, work: 1 << 24 });
            let nfa = &Nfa::new(&syntax, alphabet, usize::MAX).unwrap();
            let config =
                Config { nfa, alphabet, start: nfa.unanchored(), mode: Mode::First, utf8: false };
            let table = Table::minimal(config, budget).unwrap();
            let pieces = ["a", "b", " ", "\"", "\n", "я", "日", "😀"].map(str::as_bytes);
            for round in 0..80 {
                let mut piece = || match random.u16(..1500) {
                    0 => &b"x"[..],
                    1 => b"\x80",
                    2..6 => pieces[random.usize(5..8)],
                    _ => pieces[random.usize(..[5, 6, 7, 8][round % 4])],
                };
                let text: Vec<u8> = (0..3_000).flat_map(|_| piece()).copied().collect();
                let mut fast = Walk::new(table.start(alphabet.edge()), 0);
                let mut slow = fast;
                pass_in_lanes(&table, &decoder, (&text, text.len()), &mut fast);
                slow.any_moves(&table, &decoder, (&text, fast.at), Stops::MATCH);
                assert_eq!((slow.row, slow.at), (fast.row, fast.at), "{pattern}");
                passed += fast.at;
            }
        }
        assert!(passed > 300_000, "{passed}");
    }
}
