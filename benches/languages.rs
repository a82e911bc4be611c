//! Compares pairs of real patterns, beside `regex-automata`'s dense DFAs and a walk of their product.
//!
//! Both sides go from the text of the patterns to the relation and its witnesses, and must agree.

mod common;

use std::collections::hash_map::Entry;
use std::time::Duration;

use common::args::Args;
use common::engine::Task;
use common::report::{PERCENTILES, duration, mean, percentiles, table, times};
use common::timing;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use rustc_hash::FxHashMap;

const USAGE: &str = "\
cargo bench --bench languages -- [--pairs N] [unrelated] [rewritten] [widened]

  --pairs N   how many pairs of each kind (default 300)";

/// For one pair. Single ratios are rough, but there are hundreds.
const BUDGET: Duration = Duration::from_millis(4);

/// The peer's limit on a DFA, and on its product. A pair past it is left out, in the peer's favour.
const PEER_BYTES: usize = 4 << 20;
const PEER_PAIRS: usize = 200_000;

/// Makes the right side from the left and another pattern.
type Partner = fn(&str, &str) -> String;

const KINDS: [(&str, Partner); 3] = [
    ("unrelated", |_, other| other.to_owned()),
    // The same language, in the words of `regex-syntax`'s printer.
    ("rewritten", |own, _| regex_syntax::parse(own).expect("a valid pattern").to_string()),
    ("widened", |own, other| format!("(?:{own})|(?:{other})")),
];

fn main() {
    let mut args = Args::new(USAGE);
    let count = args.value("--pairs").unwrap_or(if args.timed { 300 } else { 3 }).max(1);
    let filter = args.filter();
    let Some(patterns) = common::real_patterns(2 * count) else { return };

    let (mut rows, mut spreads) = (Vec::new(), Vec::new());
    for (kind, partner) in KINDS.into_iter().filter(|(kind, _)| filter.allows(kind)) {
        let pairs = patterns.chunks_exact(2).map(|two| (&two[0], partner(&two[0], &two[1])));
        let seconds: Vec<[f64; 2]> = pairs.filter_map(|(l, r)| measure(l, &r)).collect();
        let ratios: Vec<f64> = seconds.iter().map(|[peer, own]| peer / own).collect();
        let Some(mean) = mean(ratios.iter().copied()) else { continue };
        let [peer, own] = [0, 1].map(|side| seconds.iter().map(|both| both[side]).sum::<f64>());
        let (kind, pairs) =
            (kind.to_owned(), format!("{} of {}", seconds.len(), patterns.len() / 2));
        spreads.push([kind.clone()].into_iter().chain(percentiles(ratios).map(times)).collect());
        rows.push(vec![kind, pairs, duration(peer), duration(own), times(peer / own), times(mean)]);
    }
    println!("{}", table(&["pairs", "timed", "regex-automata", "nerode", "ratio", "mean"], rows));
    println!("{}", table(&[&["pairs"], &PERCENTILES[..]].concat(), spreads));
    println!("Only pairs that regex-automata can answer are timed; nerode answered them all.");
    println!("Means are geometric, and no pair counts for more than {}×.", common::report::CAP);
}

/// The peer's time and ours, unless the peer has no answer.
fn measure(left: &str, right: &str) -> Option<[f64; 2]> {
    let own = || {
        let found = nerode::language::compare(left, right);
        let found = found.unwrap_or_else(|error| panic!("{left} and {right}: {error}"));
        [found.only_left, found.only_right, found.both].map(|witness| witness.is_some())
    };
    let peer = || Some(peer(left, right)?.map(|witness| witness.is_some()));
    let answer = own();
    assert_eq!(peer()?, answer, "{left} and {right}");
    let mut tasks: [Task<'_>; 2] =
        [Box::new(|| peer().is_some().into()), Box::new(|| own()[0].into())];
    timing::best(&mut tasks, BUDGET).try_into().ok()
}

/// A shortest string that only the left accepts, one that only the right does, and one of both.
fn peer(left: &str, right: &str) -> Option<[Option<Vec<u8>>; 3]> {
    let dfas = [dense_dfa(left)?, dense_dfa(right)?];
    let class = |byte| dfas.each_ref().map(|dfa| dfa.byte_classes().get(byte));
    let mut bytes: Vec<u8> = (0..=u8::MAX).collect();
    bytes.dedup_by_key(|byte| class(*byte));

    let from_start = start::Config::new().anchored(Anchored::Yes);
    let start = dfas.each_ref().map(|dfa| dfa.start_state(&from_start).expect("an anchored start"));
    let (mut nodes, mut seen) = (vec![(start, None)], FxHashMap::from_iter([(start, ())]));
    let (mut witnesses, mut next) = ([None, None, None], 0);
    while next < nodes.len() && witnesses.contains(&None) {
        let pair = nodes[next].0;
        let accepts = [0, 1].map(|n| dfas[n].is_match_state(dfas[n].next_eoi_state(pair[n])));
        if let Some(part) =
            [[true, false], [false, true], [true; 2]].iter().position(|&p| p == accepts)
        {
            witnesses[part].get_or_insert_with(|| {
                let way = std::iter::successors(nodes[next].1, |&(n, _): &(usize, u8)| nodes[n].1);
                Vec::from_iter(way).into_iter().rev().map(|(_, byte)| byte).collect()
            });
        }
        for &byte in &bytes {
            let target = [0, 1].map(|n| dfas[n].next_state(pair[n], byte));
            let is_dead = dfas[0].is_dead_state(target[0]) && dfas[1].is_dead_state(target[1]);
            if !is_dead && let Entry::Vacant(entry) = seen.entry(target) {
                entry.insert(());
                nodes.push((target, Some((next, byte))));
            }
        }
        next += 1;
        if nodes.len() > PEER_PAIRS {
            return None;
        }
    }
    Some(witnesses)
}

/// Set up for speed: no groups, no unanchored start, no acceleration and no minimising.
fn dense_dfa(pattern: &str) -> Option<dense::DFA<Vec<u32>>> {
    let config = dense::Config::new()
        .match_kind(MatchKind::All)
        .start_kind(StartKind::Anchored)
        .accelerate(false)
        .dfa_size_limit(Some(PEER_BYTES))
        .determinize_size_limit(Some(PEER_BYTES));
    let nfa = thompson::Config::new().which_captures(WhichCaptures::None);
    dense::Builder::new().configure(config).thompson(nfa).build(pattern).ok()
}
