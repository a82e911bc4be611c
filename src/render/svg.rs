//! Draws an automaton as SVG.
//!
//! The font is monospaced, so that the width of a label is known without measuring it. Each state
//! and arrow is a group that carries its numbers, for a page's script to light it up.

use unicode_width::UnicodeWidthStr;

use super::curve::{Curve, LOOP_HEIGHT, Outline};
use super::edges::{self, Edge};
use super::layout::{Arrow, Extent, Layout, MAX_STOPS, Point, Route};
use super::xml::escape;
use crate::textbook::symbols::visible;
use crate::textbook::{Automaton, Error, State, StateId};

/// The most states to draw. Such a drawing is already dozens of screens wide.
const MAX_DRAWN: usize = 300;

/// The most arrows to draw, for each state that may be drawn.
const ARROWS_PER_STATE: usize = 8;

/// Longer text is cut, and shown whole when the pointer rests on it.
const MAX_SHOWN: usize = 48;

const FONT: &str =
    r#"font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="14""#;
const CHAR_WIDTH: f64 = 8.5;
const LINE_HEIGHT: f64 = 16.0;
const RADIUS: f64 = 21.0;

/// Between the two outlines of a final state.
const RING: f64 = 4.0;

const INK: &str = "#1f2328";
const PAPER: &str = "#ffffff";

/// Behind a label, so that `-` and `.` are not taken for a part of their arrow.
const CHIP: &str = "#e9edf2";

pub(super) fn write(automaton: &Automaton) -> Result<String, Error> {
    let states = automaton.states.len();
    automaton.check_size(MAX_DRAWN, "draw")?;
    let edges = edges::labelled(automaton);
    let limit = automaton.limit(0).max(MAX_DRAWN).saturating_mul(ARROWS_PER_STATE);
    if edges.len() > limit {
        return Err(Error::too_many(states, edges.len(), limit, "arrows", "draw"));
    }
    let (loops, edges): (Vec<_>, Vec<_>) = edges.into_iter().partition(|e| e.from == e.to);
    let layout = lay_out(automaton, &loops, &edges)
        .ok_or_else(|| Error::beyond(states, MAX_STOPS, "bends in its arrows"))?;
    let outline = |index: usize| Outline {
        centre: layout.boxes[index],
        radius: RADIUS,
        reach: reach(&automaton.states[index]),
    };

    let (width, height) = (layout.size.x.ceil(), layout.size.y.ceil());
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"State diagram\" {FONT} \
         text-anchor=\"middle\" stroke-width=\"1.3\" color=\"{INK}\" fill=\"currentColor\">\n\
         <rect width=\"{width}\" height=\"{height}\" rx=\"6\" fill=\"{PAPER}\"/>\n"
    );
    let (routes, entries) = layout.routes.split_at(edges.len());
    // The stops next to each state, in the order in which its ports are taken below.
    let mut nearest = vec![Vec::new(); states];
    for (start, route) in automaton.starts().zip(entries) {
        nearest[start.index()].push(route.stops[0].at);
    }
    for (edge, Route { stops, .. }) in edges.iter().zip(routes) {
        nearest[edge.from.index()].push(stops[0].at);
        nearest[edge.to.index()].push(stops[stops.len() - 1].at);
    }
    let mut ports: Vec<_> =
        (0..states).map(|n| outline(n).ports(&nearest[n]).into_iter()).collect();
    let mut port = |state: StateId| ports[state.index()].next().expect("each end has a port");

    for (start, route) in automaton.starts().zip(entries) {
        let curve = Curve::between(None, &route.stops, port(start));
        svg += &format!("<g class=\"start\">{}</g>\n", arrow(&curve));
    }
    for (edge, route) in edges.iter().zip(routes) {
        let curve = Curve::between(Some(port(edge.from)), &route.stops, port(edge.to));
        svg += &labelled_arrow(edge, &curve, route.label);
    }
    for edge in &loops {
        let state = outline(edge.from.index());
        let y = state.centre.y - RADIUS - LOOP_HEIGHT - LINE_HEIGHT / 2.0;
        svg += &labelled_arrow(edge, &Curve::around(state), Point { y, ..state.centre });
    }
    for (index, state) in automaton.states.iter().enumerate() {
        svg += &draw_state(index, state, outline(index));
    }
    Ok(svg + "</svg>\n")
}

/// The routes are those of `edges`, and then those into the start states.
fn lay_out(
    automaton: &Automaton,
    loops: &[Edge<String>],
    edges: &[Edge<String>],
) -> Option<Layout> {
    let extent =
        |state| Extent { width: 2.0 * (RADIUS + reach(state)), above: RADIUS, below: RADIUS };
    let mut boxes: Vec<Extent> = automaton.states.iter().map(extent).collect();
    for edge in loops {
        let state = &mut boxes[edge.from.index()];
        state.above += LOOP_HEIGHT + LINE_HEIGHT;
        state.width = state.width.max(label_extent(&edge.label).width);
    }
    let moves = edges.iter().map(|edge| Arrow {
        from: Some(edge.from.index()),
        to: edge.to.index(),
        label: label_extent(&edge.label),
    });
    let stub = Extent { width: LINE_HEIGHT, ..Extent::default() };
    let entries = automaton.starts().map(|to| Arrow { from: None, to: to.index(), label: stub });
    Layout::new(&boxes, &moves.chain(entries).collect::<Vec<_>>())
}

/// Half the straight part of a state's outline. A name of three characters fits in a circle.
fn reach(state: &State) -> f64 {
    (text_width(&state.name) - 3.0 * CHAR_WIDTH).max(0.0) / 2.0
}

fn label_extent(label: &str) -> Extent {
    Extent { width: text_width(label) + 6.0, above: LINE_HEIGHT / 2.0, below: LINE_HEIGHT / 2.0 }
}

fn draw_state(index: usize, state: &State, outline: Outline) -> String {
    let Outline { centre, reach, .. } = outline;
    let ring = |radius: f64| {
        let extent = Extent { width: 2.0 * (radius + reach), above: radius, below: radius };
        rect(centre, extent, &format!("rx=\"{radius}\" fill=\"{PAPER}\" stroke=\"currentColor\""))
    };
    let inner = if state.accepting { ring(RADIUS - RING) } else { String::new() };
    let name = text(&state.name, centre);
    format!("<g class=\"state\" data-state=\"{index}\">{}{inner}{name}</g>\n", ring(RADIUS))
}

fn labelled_arrow(edge: &Edge<String>, curve: &Curve, at: Point) -> String {
    let ends = format!("data-from=\"{}\" data-to=\"{}\"", edge.from.index(), edge.to.index());
    let backing = rect(at, label_extent(&edge.label), &format!("rx=\"4\" fill=\"{CHIP}\""));
    format!("<g class=\"move\" {ends}>{}{backing}{}</g>\n", arrow(curve), text(&edge.label, at))
}

fn arrow(Curve { line, head }: &Curve) -> String {
    format!("<path d=\"{line}\" fill=\"none\" stroke=\"currentColor\"/><path d=\"{head}\"/>")
}

fn rect(centre: Point, extent: Extent, attributes: &str) -> String {
    let Extent { width, above, below } = extent;
    let (x, y, height) = (centre.x - width / 2.0, centre.y - above, above + below);
    format!(
        "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" {attributes}/>"
    )
}

fn text(whole: &str, centre: Point) -> String {
    let shown = shown(whole);
    let title = if shown == visible(whole) {
        String::new()
    } else {
        format!("<title>{}</title>", escape(whole))
    };
    let (x, baseline) = (centre.x, centre.y + 0.3 * LINE_HEIGHT);
    format!("{title}<text x=\"{x:.1}\" y=\"{baseline:.1}\">{}</text>", escape(&shown))
}

fn text_width(text: &str) -> f64 {
    shown(text).width() as f64 * CHAR_WIDTH
}

fn shown(text: &str) -> String {
    match text.char_indices().nth(MAX_SHOWN) {
        Some((cut, _)) => visible(&text[..cut]) + "…",
        None => visible(text),
    }
}
