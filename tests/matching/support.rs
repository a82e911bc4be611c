//! Shared cases and seeded rounds. The other test binaries use this file too.

use std::io::Write;
use std::path::Path;

use fastrand::Rng;
use serde_json::Value;

/// The records of a file in the shared `cases` folder. Without that folder, says so and gives none.
pub fn shared_cases(file: &str) -> Vec<Value> {
    let parse = |line| serde_json::from_str(line).expect("one object a line");
    shared_file(&format!("cases/{file}")).unwrap_or_default().lines().map(parse).collect()
}

pub fn shared_file(name: &str) -> Option<String> {
    let Some(shared) = std::env::var_os("NERODE_SHARED").filter(|path| !path.is_empty()) else {
        // The harness would hide `eprintln!`.
        let notice = format!("skipped: NERODE_SHARED is not set, so there is no {name}\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
        return None;
    };
    let path = Path::new(&shared).join(name);
    Some(std::fs::read_to_string(&path).unwrap_or_else(|e| panic!("{}: {e}", path.display())))
}

fn setting(name: &str) -> Option<u64> {
    Some(std::env::var(name).ok()?.parse().unwrap_or_else(|error| panic!("{name}: {error}")))
}

/// A generator for each round of a random test. `stream` keeps different tests apart.
pub fn rounds(stream: u64, count: u64) -> impl Iterator<Item = Rng> {
    let mut rng = Rng::with_seed(setting("NERODE_SEED").unwrap_or(0) << 8 | stream);
    (0..count * setting("NERODE_EFFORT").unwrap_or(1)).map(move |_| rng.fork())
}
