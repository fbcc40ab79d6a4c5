//! Coasts, lakes and rivers.

use glam::{DVec2, dvec2, uvec2};

use super::Sheet;
use crate::draw::{Colour, Drawing, INK, Look, SEA, SHALLOWS, WATER_INK, faint, mix, rgb};
use crate::line::{course, dashes};
use crate::terrain::raster::Raster;
use crate::terrain::river_line::Point;

/// The colour of sea routes.
const ROUTE: Colour = faint(rgb(0x6e3f36), 0.8);
/// The sea is paler below each of these yearly means.
const PACK_ICE_C: [f32; 3] = [-5.0, -8.0, -11.0];
/// The widths of the largest lake and islet that get a finer line, in the sheet's units.
const LAKE: f64 = 40.0;
const ISLET: f64 = 7.0;

/// Rivers that widen as they gather water.
pub fn rivers(sheet: &Sheet, drawing: &mut Drawing, look: Look) {
    let (life, unit) = (sheet.life, sheet.unit);
    let flows = life.drawn_rivers().flat_map(|(_, points)| points).map(|point| f64::from(point.flow));
    let most = flows.fold(1e-9, f64::max);
    let nibs = |points: &[Point], rim: f64| {
        let nib = |(index, point): (usize, &Point)| {
            let spring = (0.45 + index as f64 / 40.0).min(1.0);
            (point.at, unit * (spring * (0.3 + 0.95 * (f64::from(point.flow) / most).sqrt()) + rim).max(0.0))
        };
        let mut nibs: Vec<_> = points.iter().enumerate().step_by(2).map(nib).collect();
        nibs.extend(points.iter().enumerate().next_back().map(nib));
        nibs
    };
    let inks = match look {
        Look::Inked => [(0.1, mix(WATER_INK, SHALLOWS, 0.2)), (-0.45, SHALLOWS)],
        Look::Painted(_) => [(0.25, rgb(0x3f7fa6)), (-0.3, rgb(0x84bec8))],
    };
    for (rim, colour) in inks {
        sheet.wrapped(drawing, |drawing| {
            drawing.pen(DVec2::ZERO, 1.0).strokes(life.drawn_rivers().map(|(_, points)| nibs(points, rim)), colour);
        });
    }
}

/// The sea and the lakes, paler as they deepen, with ripples and an inked edge.
pub fn shores(sheet: &Sheet, drawing: &mut Drawing, roughness: f64) {
    let (land, unit, key) = (&sheet.life.land, sheet.unit, sheet.key.named("coast"));
    let offshore = Raster::from_fn(land.grid(), |cell| {
        let wobble = |width: f64| land.noise(key.at(width as u64), width, land.centre(cell));
        let near = land.still[cell].abs() < 6.0;
        -land.still[cell] + if near { (roughness * (0.55 * wobble(2.0) + 0.6 * wobble(5.0))) as f32 } else { 0.0 }
    });
    let mut coasts = sheet.rings(&offshore, 0.0);
    // A pond would be a blot.
    coasts.retain(|ring| course(ring) > 12.0 * unit || land.shore.sample(ring[0]) < 3.0);
    let least_pond = sheet.params.least_pond * land.unit();
    // Rings run one way round water, and the other round islands.
    let width = |ring: &[DVec2]| {
        let area = ring.windows(2).map(|pair| pair[0].perp_dot(pair[1])).sum::<f64>() / 2.0;
        area.signum() * (4.0 * area.abs() / std::f64::consts::PI).sqrt()
    };
    coasts.retain(|ring| !(0.0..least_pond).contains(&width(ring)));
    drawing.group("water");
    drawing.pen(DVec2::ZERO, 1.0).areas(&coasts, SHALLOWS);

    // Far from the shore, half the cells draw the same lines.
    let coarse = land.grid().with_long_side(land.grid().long_side().min(512));
    let step = land.size() / coarse.extent();
    let deep = Raster::from_fn(coarse, |cell| -land.still.sample(coarse.centre(cell) * step));
    let mut pen = drawing.pen(DVec2::ZERO, 1.0);
    for (index, away) in (0..).zip([3.0, 6.5, 11.5, 18.5]) {
        let (rings, out) = (sheet.rings(&deep, (away * unit) as f32), f64::from(index + 1) / 4.0);
        pen.areas(&rings, mix(SHALLOWS, SEA, out));
        let long = rings.iter().filter(|ring| course(ring) > 14.0 * unit);
        let broken = long.flat_map(|ring| dashes(ring, (60.0 - 48.0 * out) * unit, (9.0 * out - 1.5) * unit));
        pen.lines(broken, 0.55 * unit, faint(WATER_INK, 0.62 - 0.42 * out));
    }
    waves(sheet, drawing);
    if land.is_sphere() {
        pack_ice(sheet, drawing);
    }
    drawing.group("coasts");
    let is_minor = |ring: &&Vec<DVec2>| least_pond > 0.0 && (-ISLET * unit..LAKE * unit).contains(&width(ring));
    let (minor, major): (Vec<_>, Vec<_>) = coasts.iter().partition(is_minor);
    let (lakes, islets): (Vec<&Vec<_>>, Vec<_>) = minor.into_iter().partition(|ring| width(ring) > 0.0);
    let mut pen = drawing.pen(DVec2::ZERO, 1.0);
    pen.lines(major, 1.25 * unit, INK);
    pen.lines(lakes, 0.7 * unit, WATER_INK);
    pen.lines(islets, 0.7 * unit, INK);
}

/// Sea routes, as dotted lines.
pub fn voyages(sheet: &Sheet, drawing: &mut Drawing) {
    let (voyages, unit) = (&sheet.life.voyages, sheet.unit);
    if !voyages.is_empty() {
        drawing.group("sea-routes");
    }
    for voyage in voyages {
        let dots = dashes(&voyage.line, 2.6 * unit, 3.0 * unit);
        sheet.wrapped(drawing, |drawing| drawing.pen(DVec2::ZERO, 1.0).lines(dots, 0.85 * unit, ROUTE));
    }
}

/// Pales the sea where it is frozen.
fn pack_ice(sheet: &Sheet, drawing: &mut Drawing) {
    let land = &sheet.life.land;
    let grid = land.grid().with_long_side(land.grid().long_side().min(512));
    for below_c in PACK_ICE_C {
        let frozen = Raster::from_fn(grid, |cell| {
            let at = grid.centre(cell) * land.size() / grid.extent();
            (below_c - land.at(&land.growth.sea_level_c, at)).min(-land.shore.sample(at))
        });
        drawing.pen(DVec2::ZERO, 1.0).areas(sheet.rings(&frozen, 0.0), faint(rgb(0xf8f6ee), 0.2));
    }
}

/// A few small crests on the open sea.
fn waves(sheet: &Sheet, drawing: &mut Drawing) {
    let (land, unit) = (&sheet.life.land, sheet.unit);
    let counts = (land.size() / (46.0 * unit)).as_uvec2();
    let mut crests = Vec::new();
    for square in (0..counts.y).flat_map(|y| (0..counts.x).map(move |x| uvec2(x, y))) {
        let key = sheet.key.named("waves").at(square.x.into()).at(square.y.into());
        let at = (square.as_dvec2() + 0.5 + 0.3 * key.signed_pair()) * land.size() / counts.as_dvec2();
        if key.share() < 0.45 && f64::from(land.shore.sample(at)) < -30.0 * unit {
            let scallop = |step: i32| {
                let along = f64::from(step.rem_euclid(6)) / 3.0 - 1.0;
                dvec2(at.x + f64::from(step) * 0.9 * unit, at.y - 1.9 * unit * along * along)
            };
            crests.push((-9..=9).map(scallop).collect::<Vec<_>>());
        }
    }
    drawing.pen(DVec2::ZERO, 1.0).lines(crests, 0.55 * unit, faint(WATER_INK, 0.3));
}
