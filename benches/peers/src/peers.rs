//! Times the cases on other engines too, and prints each one's ratio to the `regex` crate.
//!
//! A peer that refuses a case, or gives another result, is left out of that case.

#[path = "../../common/mod.rs"]
mod common;
#[cfg(feature = "hyperscan")]
mod hyperscan;
#[cfg(feature = "pcre2")]
mod pcre2;
#[cfg(feature = "resharp")]
mod resharp;

use std::time::Duration;

use common::args::Args;
use common::case::{self, Case};
use common::engine::{self, Engine, NERODE};
use common::report::{CAP, group, mean, table, times};
use common::timing;

const USAGE: &str = "\
cargo bench --manifest-path benches/peers/Cargo.toml --bench peers -- [OPTION...] [PART-OF-NAME...]

  --milliseconds N   time each case for about this long (default 500)";

struct Peer {
    engine: Engine,
    /// Whether it answers the same question as the `regex` crate, so that results can be compared.
    same_results: bool,
}

const PEERS: &[Peer] = &[
    #[cfg(feature = "pcre2")]
    Peer { engine: pcre2::ENGINE, same_results: true },
    #[cfg(feature = "hyperscan")]
    Peer { engine: hyperscan::ENGINE, same_results: false },
    #[cfg(feature = "resharp")]
    Peer { engine: resharp::ENGINE, same_results: true },
];

/// A case's name, with the ratio of nerode and then of each peer that ran it.
type Row = (String, Vec<Option<f64>>);

fn main() {
    let mut args = Args::new(USAGE);
    let budget = Duration::from_millis(args.value("--milliseconds").unwrap_or(500));
    let filter = args.filter();
    let cases = case::load().into_iter().filter(|case| filter.allows(&case.name));
    let rows: Vec<Row> = cases.map(|case| (case.name.clone(), ratios(&case, budget))).collect();

    let names = PEERS.iter().map(|peer| peer.engine.name);
    let header = |first| [first, NERODE.name].into_iter().chain(names.clone()).collect::<Vec<_>>();
    let line = |(name, ratios): &Row| {
        let cells = ratios.iter().map(|ratio| ratio.map(times).unwrap_or_default());
        [name.clone()].into_iter().chain(cells).collect()
    };
    println!("{}", table(&header("case"), rows.iter().map(line)));

    let groups = rows.chunk_by(|a, b| group(&a.0) == group(&b.0));
    let searches: Vec<Row> =
        rows.iter().filter(|row| group(&row.0) != "compile").cloned().collect();
    let means =
        groups.map(|rows| means(group(&rows[0].0), rows)).chain([means("all search", &searches)]);
    println!("{}", table(&header("group"), means));
    println!("Geometric means over the cases that an engine ran, counted in brackets.");
    println!("No case counts for more than {CAP}×.");
}

fn ratios(case: &Case, budget: Duration) -> Vec<Option<f64>> {
    eprintln!("{}", case.name);
    let mut tasks = Vec::from(engine::both(case));
    let expected = tasks[0]();
    let mut places = vec![Some(1)];
    for peer in PEERS {
        let task = (peer.engine.prepare)(case)
            .and_then(|mut task| (!peer.same_results || task() == expected).then_some(task));
        places.push(task.is_some().then_some(tasks.len()));
        tasks.extend(task);
    }
    let seconds = timing::best(&mut tasks, budget);
    places.into_iter().map(|place| Some(seconds[0] / seconds[place?])).collect()
}

fn means(title: &str, rows: &[Row]) -> Vec<String> {
    let cell = |column: usize| {
        let ratios = rows.iter().filter_map(|(_, ratios)| ratios[column]);
        mean(ratios.clone()).map(|mean| format!("{} ({})", times(mean), ratios.count()))
    };
    [title.to_owned()]
        .into_iter()
        .chain((0..=PEERS.len()).map(|i| cell(i).unwrap_or_default()))
        .collect()
}
