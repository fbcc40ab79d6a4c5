//! The canopy of a pine: tiers of boughs, whose lengths come from the tree's orbit.

use glam::{DVec2, dvec2};

use super::colour::tone;
use super::{Colour, INK, Look, Nib, Pen, rgb};
use crate::line::between;
use crate::random::Key;

const TOP: f64 = -0.92;
const SKIRT: f64 = 0.56;

/// Half the width of the cone, a share of the way down it.
fn half_width(down: f64) -> f64 {
    0.07 + 0.5 * down
}

/// Draws the boughs, and the trunk that stands on `foot`.
pub fn draw(pen: &mut Pen, foot: DVec2, orbit: impl Iterator<Item = DVec2>, key: Key, look: Look, leaves: [Colour; 3]) {
    let pixels = if let Look::Painted(pixels) = look { pixels } else { 0.0 };
    let trunk = [(foot - dvec2(0.0, 0.05), 0.085), (DVec2::ZERO, 0.05)];
    pen.strokes([trunk], if look == Look::Inked { INK } else { rgb(0x45291a) });
    let tiers = if pixels > 40.0 {
        9
    } else if pixels > 20.0 {
        4
    } else {
        3
    };
    let mut orbit = orbit.step_by(37);
    let girth = 0.92 + 0.14 * orbit.next().unwrap_or_default().x;
    for tier in (0..tiers).rev().map(f64::from) {
        let [above, down] = [(tier - 0.8).max(0.0), tier + 1.0].map(|tier| tier / f64::from(tiers));
        let (apex, rim) = (dvec2(0.0, TOP + (SKIRT - TOP) * above), TOP + (SKIRT - TOP) * down);
        let mut tip = |side: f64| {
            let DVec2 { x: across, y: up } = orbit.next().unwrap_or_default();
            dvec2(side * girth * half_width(down) * (1.0 + 0.14 * across), rim + 0.03 * up + 0.07 * (1.0 - side * side))
        };
        if pixels > 40.0 {
            let count = 3 + (8.0 * down) as i32;
            let tips: Vec<_> = (0..=count).map(|bough| tip(2.0 * f64::from(bough) / f64::from(count) - 1.0)).collect();
            needles(key, pen, [apex, dvec2(0.0, rim)], &tips, (1.3 / pixels).max(0.008), leaves);
            continue;
        }
        let [west, middle, east] = [-1.0, 0.0, 1.0].map(tip);
        if look == Look::Inked {
            pen.outline(&[apex, east, middle, west], 0.2, INK);
        }
        pen.area(&[apex, east, middle, west], tone(leaves, if look == Look::Inked { 0.35 } else { 0.2 }));
        pen.area(&[apex, between(middle, apex, 0.1), between(west, apex, 0.1)], tone(leaves, 0.78 - 0.15 * down));
    }
}

/// One tier's boughs, from the stem between `apex` and `rim`, as sprays of needles.
fn needles(key: Key, pen: &mut Pen, [apex, rim]: [DVec2; 2], tips: &[DVec2], size: f64, leaves: [Colour; 3]) {
    let under: Vec<_> = tips.iter().map(|&tip| between(between(apex, rim, 0.8), tip, 0.82)).collect();
    pen.area(&[&[between(apex, rim, 0.1)], &under[..]].concat(), leaves[0]);
    let mut tones: [Vec<[Nib; 2]>; 6] = Default::default();
    for (&tip, bough) in tips.iter().zip(0..) {
        let (side, count) = (tip.x / tips[tips.len() - 1].x, (0.36 / size) as u64);
        for needle in 0..count {
            let (key, out) = (key.at(rim.y.to_bits()).at(bough).at(needle), needle as f64 / count as f64);
            // A bough droops from the stem, and lifts again toward its end.
            let sag = dvec2(0.35 * tip.x, tip.y - 0.05);
            let at = between(between(apex, sag, out), between(sag, tip, out), out);
            let end = at + dvec2(0.7 * side + 0.8 * key.at(0).signed(), 0.55 + 0.5 * key.at(1).signed()) * 0.06;
            let lit = 0.12 + 0.5 * out - 0.24 * side + 0.2 * key.at(2).signed();
            tones[(6.0 * lit).clamp(0.0, 5.0) as usize].push([(at, 1.3 * size), (end, 0.4 * size)]);
        }
    }
    for (level, strokes) in (0..).zip(tones) {
        pen.strokes(strokes, tone(leaves, 0.12 + 0.17 * f64::from(level)));
    }
}
