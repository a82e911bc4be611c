//! Outcomes go in; an SVG chart comes out, with a row for each group on a logarithmic axis.
//!
//! A bar reaches from 1× to the group's mean, and each case is a dot that names itself on hover.

use super::report::{Outcome, mean, times};

const WIDTH: f64 = 760.0;
const ROW: f64 = 30.0;
/// The margins around the plot hold the title, the groups' names, their means and the axis.
const TOP: f64 = 58.0;
const LEFT: f64 = 90.0;
const RIGHT: f64 = 80.0;
const BOTTOM: f64 = 34.0;
/// The axis. A case beyond it is drawn at its end.
const TICKS: [f64; 8] = [0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0];

const STYLE: &str = "text{font:13px system-ui,sans-serif;fill:#1f2328}.note{fill:#59636e}\
    .strong{font-weight:600}line{stroke:#d1d9e0}line.par{stroke:#59636e}\
    .bar{fill:#9ec5f4}circle{fill:#0b4a8f;fill-opacity:.7}";

pub fn svg(outcomes: &[Outcome]) -> String {
    let groups: Vec<_> = outcomes.chunk_by(|a, b| a.group() == b.group()).collect();
    let floor = TOP + ROW * groups.len() as f64;
    let height = floor + BOTTOM;
    let title = "How many times as fast as the regex crate";
    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" role="img">"#
        ),
        format!("<title>{title}</title><style>{STYLE}</style>"),
        format!(r##"<rect width="{WIDTH}" height="{height}" rx="6" fill="#fff"/>"##),
        text(LEFT, 24.0, "start", "strong", title),
        text(
            LEFT,
            43.0,
            "start",
            "note",
            "Each dot is a case; each bar is the geometric mean of a group.",
        ),
    ];
    for tick in TICKS {
        let (x, class) = (x(tick), if tick == 1.0 { "par" } else { "grid" });
        parts.push(format!(r#"<line class="{class}" x1="{x}" x2="{x}" y1="{TOP}" y2="{floor}"/>"#));
        parts.push(text(x, floor + 19.0, "middle", "note", &format!("{tick}×")));
    }
    for (index, cases) in groups.iter().enumerate() {
        parts.extend(row(cases, TOP + ROW * (index as f64 + 0.5)));
    }
    parts.join("\n") + "\n</svg>\n"
}

fn row(cases: &[Outcome], y: f64) -> Vec<String> {
    let mean = mean(cases.iter().map(Outcome::ratio)).unwrap_or(1.0);
    let (left, width, top) = (x(mean.min(1.0)), (x(mean) - x(1.0)).abs(), y - 9.0);
    let mut parts = vec![
        text(LEFT - 12.0, y + 4.0, "end", "name", cases[0].group()),
        format!(r#"<rect class="bar" x="{left}" y="{top}" width="{width}" height="18"/>"#),
        text(WIDTH - 14.0, y + 4.0, "end", "strong", &times(mean)),
    ];
    parts.extend(cases.iter().map(|case| {
        let (x, label) = (x(case.ratio()), format!("{}: {}", case.name, times(case.ratio())));
        format!(r#"<circle cx="{x}" cy="{y}" r="3.5"><title>{}</title></circle>"#, escape(&label))
    }));
    parts
}

fn x(ratio: f64) -> f64 {
    let (least, most) = (TICKS[0], TICKS[TICKS.len() - 1]);
    (LEFT + (WIDTH - LEFT - RIGHT) * (ratio.clamp(least, most) / least).log(most / least)).round()
}

fn text(x: f64, y: f64, anchor: &str, class: &str, words: &str) -> String {
    let words = escape(words);
    format!(r#"<text x="{x}" y="{y}" text-anchor="{anchor}" class="{class}">{words}</text>"#)
}

fn escape(words: &str) -> String {
    words.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
