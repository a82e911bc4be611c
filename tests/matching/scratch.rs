//! The scratch that a regex keeps follows the searches under way, and keeps within its limit.

use std::cell::Cell;
use std::sync::{Barrier, Mutex};
use std::thread;

use nerode::{Regex, RegexBuilder};

/// The bytes that `work` allocates on this thread and does not free.
fn kept(work: impl FnOnce()) -> i64 {
    allocation_counter::measure(work).bytes_current
}

fn coin_tosses(length: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..length).map(|_| if rng.bool() { 'a' } else { 'b' }).chain(['c']).collect()
}

/// Runs `work` on each of `count` live threads in turn, and gives what it keeps on each.
fn taking_turns(count: usize, work: impl Fn(usize) + Sync) -> Vec<i64> {
    let (all_done, turns) = (Barrier::new(count), Mutex::new(Vec::with_capacity(count)));
    thread::scope(|scope| {
        for _ in 0..count {
            let turn = || {
                let mut turns = turns.lock().unwrap();
                let bytes = kept(|| work(turns.len()));
                turns.push(bytes);
                drop(turns);
                all_done.wait();
            };
            thread::Builder::new().stack_size(256 << 10).spawn_scoped(scope, turn).unwrap();
        }
    });
    turns.into_inner().unwrap()
}

#[test]
fn threads_that_take_turns_share_one_cache() {
    let (re, text) = (Regex::new("[ab]*a[ab]{13}[cd]()").unwrap(), "a".repeat(14) + "c");
    let text = coin_tosses(10_000).replace('c', &text);
    let kept = taking_turns(200, |_| assert_eq!(re.captures(&text).unwrap()[0].len(), text.len()));
    assert!(kept.iter().sum::<i64>() < 9 << 20, "{kept:?}");
}

#[test]
fn a_late_thread_needs_no_more_than_the_first() {
    let build = || Regex::new(r"(\d+)-x").unwrap();
    let (early, late, search) = (build(), build(), |re: &Regex| assert!(re.is_match("12-x")));
    let kept = taking_turns(512, |turn| match turn {
        0 => search(&early),
        511 => search(&late),
        _ => {}
    });
    assert!(kept[511] > 0 && kept[511] <= kept[0], "{} and {}", kept[0], kept[511]);
}

#[test]
fn scratch_keeps_within_the_limit() {
    /// The automata and the plans of these patterns.
    const PATTERN: i64 = 48 << 10;
    let (pairs, tosses) = ("ab".repeat(300_000), coin_tosses(60_000));
    let cases = [
        ("^(?:(a)|(b))*$", &pairs),
        ("(?:(a)|b)*a([ab]{15})[cd]", &tosses),
        ("[ab]{0,9}b[ab]{16}a(?=[ab]{14}a[ab]*c)", &tosses),
    ];
    for (pattern, text) in cases {
        for limit in [20 << 10, 300 << 10, 1 << 20] {
            let re =
                RegexBuilder::new(pattern).look_around(true).dfa_size_limit(limit).build().unwrap();
            let bytes = kept(|| {
                re.captures_iter(text).for_each(drop);
                _ = (re.is_full_match(text), re.shortest_match(text));
            });
            assert!(bytes <= limit as i64 + PATTERN, "{pattern} keeps {bytes} under {limit}");
        }
    }
}

#[test]
fn a_first_search_in_a_destructor_is_answered_whatever_else_the_thread_has_used() {
    static ANSWERS: Mutex<Vec<bool>> = Mutex::new(Vec::new());
    struct Farewell;
    impl Drop for Farewell {
        fn drop(&mut self) {
            let found = nerode::regex!(r"(\w+)@(\w+)").captures("a@b").is_some();
            ANSWERS.lock().unwrap().push(found);
        }
    }
    thread_local!(static FAREWELL: Farewell = const { Farewell });
    let others = thread_local::ThreadLocal::<Cell<u8>>::new();
    thread::scope(|scope| {
        // Destructors run last first, so that of `ThreadLocal` comes before the search.
        scope.spawn(|| FAREWELL.with(|_| others.get_or_default().set(1))).join().unwrap();
    });
    assert_eq!(*ANSWERS.lock().unwrap(), [true]);
}
