//! What ends `--stats` and `--json`: the totals of all files go in, and text or JSON comes out.

use std::time::Duration;

use serde_json::{Value, json};

use super::Layout;
use super::json::human;
use crate::grep::output::Output;
use crate::grep::stats::Stats;

pub fn totals(layout: &Layout, as_json: bool, mut stats: Stats, total: Duration, output: &Output) {
    let mut outbox = output.outbox();
    if layout.as_if_serial {
        stats.bytes_printed += output.divider_bytes();
    } else {
        outbox.divide();
    }
    if as_json {
        return writeln!(outbox, "{}", summary(&stats, total));
    }
    writeln!(outbox, "\n{} matches", stats.matches);
    writeln!(outbox, "{} matched lines", stats.lines);
    writeln!(outbox, "{} files contained matches", stats.files_with_match);
    writeln!(outbox, "{} files searched", stats.files);
    writeln!(outbox, "{} bytes printed", stats.bytes_printed);
    writeln!(outbox, "{} bytes searched", stats.bytes_searched);
    writeln!(outbox, "{:.6} seconds spent searching", stats.elapsed.as_secs_f64());
    writeln!(outbox, "{:.6} seconds total", total.as_secs_f64());
}

/// The keys are in alphabetical order, as ripgrep has them in this one message.
fn summary(stats: &Stats, total: Duration) -> Value {
    let time =
        |time| json!({"human": human(time), "nanos": time.subsec_nanos(), "secs": time.as_secs()});
    let stats = json!({
        "bytes_printed": stats.bytes_printed,
        "bytes_searched": stats.bytes_searched,
        "elapsed": time(stats.elapsed),
        "matched_lines": stats.lines,
        "matches": stats.matches,
        "searches": stats.files,
        "searches_with_match": stats.files_with_match,
    });
    json!({"data": {"elapsed_total": time(total), "stats": stats}, "type": "summary"})
}
