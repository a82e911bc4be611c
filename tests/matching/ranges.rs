//! Searches that are bounded and anchored, against those of `regex-automata`'s NFA simulation.

use std::ops::Range;

use nerode::{Input, RegexBuilder};
use regex_automata::Anchored;
use regex_automata::nfa::thompson::pikevm::PikeVM;

use crate::compare::{Groups, Options};
use crate::generate::{Texts, pattern, shaped_pattern};
use crate::{rounds, some_tunings};

#[test]
fn any_range_with_or_without_an_anchor() {
    let mut matches = 0;
    for (turn, mut rng) in rounds(41, 400).enumerate() {
        let options = Options::STR;
        let pattern = if rng.bool() {
            pattern(&mut rng, 6, options)
        } else {
            shaped_pattern(&mut rng, options)
        };
        let Ok(oracle) = PikeVM::new(&pattern) else { continue };
        let (mut cache, mut caps) = (oracle.create_cache(), oracle.create_captures());
        let build = |tuning| RegexBuilder::new(&pattern).tuning(tuning).build().unwrap();
        let ours: Vec<_> = some_tunings(turn).into_iter().map(|t| (t, build(t))).collect();
        let text = Texts::new(&pattern, options).mixture(&mut rng, [20, 400][turn % 2]);
        let text = str::from_utf8(&text).unwrap();
        let places: Vec<_> = (0..=text.len()).filter(|&at| text.is_char_boundary(at)).collect();
        for anchored in [false, true, false, true, false] {
            let ends = [(); 2].map(|()| places[rng.usize(..places.len())]);
            let range = ends[0].min(ends[1])..ends[0].max(ends[1]);
            let theirs = regex_automata::Input::new(text).range(range.clone());
            let theirs = theirs.anchored(if anchored { Anchored::Yes } else { Anchored::No });
            oracle.search(&mut cache, &theirs, &mut caps);
            let groups =
                caps.is_match().then(|| Groups::from_iter(caps.iter().map(|g| Some(g?.range()))));
            let all: Vec<_> =
                oracle.find_iter(&mut cache, theirs).map(|found| found.range()).collect();
            matches += all.len();
            for (tuning, re) in &ours {
                let input = Input::new(text).range(range.clone()).anchored(anchored);
                let what = format!("{pattern} in {input:?} with {tuning:?}");
                let found = re.search_captures(input);
                let found =
                    found.map(|caps| Groups::from_iter(caps.iter().map(|g| g.map(Range::from))));
                assert_eq!(found, groups, "{what}");
                assert_eq!(re.search(input).map(Range::from), all.first().cloned(), "{what}");
                // After an empty match, theirs goes on one byte later even when it is anchored.
                let is_last = |span: &Range<usize>| anchored && span.is_empty();
                let found: Vec<_> = re.search_iter(input).map(Range::from).collect();
                let adjacent = all
                    .windows(2)
                    .take_while(|w| !anchored || w[0].end == w[1].start && !is_last(&w[0]));
                assert_eq!(found, all[..all.len().min(1 + adjacent.count())], "{what}");
            }
        }
    }
    assert!(matches > 1_000, "{matches}");
}
