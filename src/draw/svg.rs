//! Writes a drawing as SVG.

use std::fmt::Write;

use glam::{DVec2, dvec2};

use super::text::{Face, HALO, MIDDLE, Text};
use super::{Colour, Drawing, Form, Nib, Shape};
use crate::line::between;

/// To a hundredth, with no trailing zeros.
fn number(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

/// Attributes that give `colour` to `property`.
fn paint(property: &str, opacity: &str, [red, green, blue, alpha]: Colour) -> String {
    let opacity = if alpha < 255 { format!(r#" {opacity}="{}""#, number(f64::from(alpha) / 255.0)) } else { "".into() };
    format!(r##"{property}="#{red:02x}{green:02x}{blue:02x}"{opacity}"##)
}

fn path(data: &mut String, line: impl IntoIterator<Item = DVec2>) {
    for (index, DVec2 { x, y }) in line.into_iter().enumerate() {
        let _ = write!(data, "{}{} {}", if index == 0 { 'M' } else { ' ' }, number(x), number(y));
    }
}

/// SVG has no stroke of varying width, so such a one is drawn in stretches, each of one width.
fn stretches(line: &[Nib]) -> Vec<(f64, Vec<DVec2>)> {
    let mut stretches: Vec<(f64, Vec<DVec2>)> = Vec::new();
    for pair in line.windows(2) {
        let [(from, near), (to, far)] = [pair[0], pair[1]];
        let parts = ((far - near).abs() / (0.15 * near.max(far))).ceil().clamp(1.0, 4.0).min(from.distance(to).ceil());
        for part in (0..parts as u32).map(f64::from) {
            let width = 2.0 * (near + (far - near) * (part + 0.5) / parts);
            let [start, end] = [part, part + 1.0].map(|at| between(from, to, at / parts));
            match stretches.last_mut() {
                Some((last, places)) if (width - *last).abs() < 0.08 * width => places.push(end),
                _ => stretches.push((width, vec![start, end])),
            }
        }
    }
    stretches
}

fn strokes(svg: &mut String, lines: &[Vec<Nib>], colour: Colour) {
    let (discs, lines): (Vec<_>, Vec<_>) = lines.iter().partition(|line| line.len() == 1);
    if !discs.is_empty() {
        let _ = write!(svg, "<g {}>", paint("fill", "opacity", colour));
        for (DVec2 { x, y }, radius) in discs.iter().map(|disc| disc[0]) {
            let _ = write!(svg, r#"<circle cx="{}" cy="{}" r="{}"/>"#, number(x), number(y), number(radius));
        }
        svg.push_str("</g>");
    }
    let stretches: Vec<_> = lines.into_iter().flat_map(|line| stretches(line)).collect();
    if !stretches.is_empty() {
        let _ = write!(svg, "<g {}>", paint("stroke", "opacity", colour));
        for alike in stretches.chunk_by(|a, b| number(a.0) == number(b.0)) {
            let _ = write!(svg, r#"<path stroke-width="{}" d=""#, number(alike[0].0));
            alike.iter().for_each(|(_, line)| path(svg, line.iter().copied()));
            svg.push_str(r#""/>"#);
        }
        svg.push_str("</g>");
    }
}

fn escaped(words: &str) -> String {
    let words = words.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    // XML cannot hold these two in any form.
    words.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

/// One letter of bent `text`, placed from where the straight line would start. Not every reader sets text on a path.
fn bent_letter(text: &Text, letter: char, start: f64) -> String {
    let origin = dvec2(-text.width() / 2.0, MIDDLE * text.size);
    let DVec2 { x, y } = (text.bent(origin.with_x(start)) - origin).map(number);
    let degrees = number((text.bend * (start + MIDDLE * text.size)).to_degrees());
    format!(r#"<tspan x="{x}" y="{y}" rotate="{degrees}">{}</tspan>"#, escaped(&letter.to_string()))
}

/// The words are stretched to the width that was kept free for them, whichever font the reader has.
fn text(svg: &mut String, text: &Text, colour: Colour) {
    let DVec2 { x, y } = text.place(dvec2(-text.width() / 2.0, MIDDLE * text.size)).map(number);
    let degrees = number(libm::atan2(text.along.y, text.along.x).to_degrees());
    let face = match text.face {
        Face::Regular => "",
        Face::Bold => r#" font-weight="bold""#,
        Face::Italic => r#" font-style="italic""#,
    };
    let halo = text.halo.map_or(String::new(), |halo| {
        let width = number(2.0 * HALO * text.size);
        format!(r#" {} stroke-width="{width}" paint-order="stroke""#, paint("stroke", "stroke-opacity", halo))
    });
    let (length, words) = match text.letters().filter(|_| text.bend != 0.0) {
        Some(letters) => (String::new(), letters.map(|(letter, start)| bent_letter(text, letter, start)).collect()),
        None => (format!(r#" textLength="{}""#, number(text.width())), escaped(&text.words)),
    };
    let _ = write!(
        svg,
        r#"<text transform="translate({x} {y}) rotate({degrees})" font-size="{}"{length}{face} {}{halo} xml:space="preserve">{words}</text>"#,
        number(text.size),
        paint("fill", "fill-opacity", colour),
    );
}

/// Whether any of `shape` may show between two corners.
fn reaches(shape: &Shape, [low, high]: [DVec2; 2]) -> bool {
    // Halos and the reader's own font take lettering a little past its box.
    let ([first, last], margin) = (shape.bounds(), if let Form::Text(text) = &shape.form { text.size } else { 0.0 });
    (first - margin).cmple(high).all() && (last + margin).cmpge(low).all()
}

/// The part of `drawing` from the origin to `size`, or else between the corners of `view`, enlarged to be as long.
pub fn write(drawing: &Drawing, size: DVec2, view: Option<[DVec2; 2]>) -> String {
    let [low, high] = view.unwrap_or([DVec2::ZERO, size]);
    let span = high - low;
    // A view may be a small part of one unit.
    let precise = |value: f64| (value * 1e6).round() / 1e6;
    let [width, height] = (span * (size.max_element() / span.max_element())).to_array().map(precise);
    let [x, y, across, down] = [low.x, low.y, span.x, span.y].map(precise);
    let mut svg = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{x} {y} {across} {down}" fill="none" stroke-linecap="round" stroke-linejoin="round" font-family="'DejaVu Serif', Georgia, serif">
<g>"#
    );
    for (index, shape) in drawing.shapes.iter().enumerate() {
        for (_, name) in drawing.groups.iter().filter(|group| group.0 == index) {
            let _ = write!(svg, "</g>\n<g id=\"{name}\">\n");
        }
        if view.is_some_and(|view| !reaches(shape, view)) {
            continue;
        }
        match &shape.form {
            Form::Fill(rings) => {
                let _ = write!(svg, r#"<path {} d=""#, paint("fill", "opacity", shape.colour));
                for ring in rings {
                    path(&mut svg, ring.iter().copied());
                    svg.push('z');
                }
                svg.push_str(r#""/>"#);
            }
            Form::Strokes(lines) => strokes(&mut svg, lines, shape.colour),
            Form::Text(line) => text(&mut svg, line, shape.colour),
        }
        svg.push('\n');
    }
    svg + "</g>\n</svg>\n"
}
