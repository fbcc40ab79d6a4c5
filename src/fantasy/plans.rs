//! Roads, zones and streets: as ink, as tints, and as the ids of the `zones` layer.

use glam::DVec2;

use super::Sheet;
use crate::draw::{Colour, Drawing, INK, Look, PAPER, faint, rgb};
use crate::life::ZONE_IDS;
use crate::line::dashes;

const ROAD: Colour = rgb(0x8a3d22);
const PAVING: Colour = rgb(0xf0dcaa);
/// Residential, commercial, industrial and civic ground.
const TINTS: [Colour; 4] = [rgb(0xf2c14e), rgb(0x4f8fe0), rgb(0xd1493f), rgb(0xb77ee0)];

/// Roads, with a pair of parapets at each bridge. A sphere's map is too small to show those.
pub fn roads(sheet: &Sheet, drawing: &mut Drawing, look: Look) {
    let (roads, unit) = (&sheet.life.roads, sheet.unit);
    sheet.wrapped(drawing, |drawing| {
        let mut pen = drawing.pen(DVec2::ZERO, 1.0);
        let lines = || roads.iter().map(|road| &road.line);
        if look == Look::Inked && sheet.has_states() {
            // Broken lines are borders here.
            pen.lines(lines(), 0.8 * unit, faint(ROAD, 0.8));
        } else if look == Look::Inked {
            pen.lines(lines(), 2.3 * unit, faint(PAPER, 0.7));
            pen.lines(lines().flat_map(|line| dashes(line, 3.4 * unit, 2.4 * unit)), 1.15 * unit, ROAD);
        } else {
            pen.lines(lines(), 3.6 * unit, faint(INK, 0.6));
            pen.lines(lines(), 1.9 * unit, PAVING);
        }
        if sheet.life.land.is_sphere() {
            return;
        }
        let drawn = |at| {
            sheet
                .life
                .drawn_rivers()
                .flat_map(|river| river.1)
                .any(|point| sheet.life.land.distance(point.at, at) < 1.0)
        };
        for &[at, along] in roads.iter().flat_map(|road| &road.bridges).filter(|bridge| drawn(bridge[0])) {
            let place = |ahead: f64, aside: f64| at + along * (ahead * unit) + along.perp() * (aside * unit);
            pen.lines([[place(-1.6, 0.0), place(1.6, 0.0)]], 2.4 * unit, PAPER);
            let parapet =
                |side: f64| [(-3.0, 2.2), (-2.0, 1.3), (2.0, 1.3), (3.0, 2.2)].map(|(x, y)| place(x, side * y));
            pen.lines([parapet(-1.0), parapet(1.0)], 0.65 * unit, INK);
        }
    });
}

/// Zones as washes of colour, with their streets.
pub fn tinted(sheet: &Sheet, drawing: &mut Drawing) {
    let (life, unit) = (sheet.life, sheet.unit);
    for plan in &life.plans {
        sheet.wrapped(drawing, |drawing| {
            for zone in &plan.zones {
                // The part of its ground that is dry, as far as can be seen from its middle.
                let sides = zone.outline.iter().zip(zone.outline.iter().cycle().skip(1));
                let rim = sides.flat_map(|(&from, &to)| {
                    (0..8).map(move |step| crate::line::between(from, to, f64::from(step) / 8.0))
                });
                let dry = |to| {
                    let way = (0..=96).map(|step| crate::line::between(zone.at, to, f64::from(step) / 96.0));
                    way.take_while(|&at| life.land.still.sample(at) > 0.5).last().unwrap_or(zone.at)
                };
                let (ring, mut pen) = (rim.map(dry).collect::<Vec<_>>(), drawing.pen(DVec2::ZERO, 1.0));
                pen.area(&ring, faint(TINTS[zone.kind], 0.26));
                pen.outline(&ring, 1.3 * unit, faint(TINTS[zone.kind], 0.8));
            }
            let mut pen = drawing.pen(DVec2::ZERO, 1.0);
            pen.areas(&plan.paved, PAVING);
            pen.lines(&plan.streets, 2.4 * unit, faint(INK, 0.4));
            pen.lines(&plan.streets, 1.2 * unit, PAVING);
        });
    }
}

/// The id of `name` in the `zones` layer, as a colour.
pub fn id(name: &str) -> Colour {
    [ZONE_IDS.iter().position(|own| *own == name).unwrap_or(0) as u8, 0, 0, 255]
}

/// The `zones` layer, for pixels that are `pixel` cells wide. No road is so thin that it breaks.
pub fn ids(sheet: &Sheet, pixel: f64) -> Drawing {
    let (life, mut drawing) = (sheet.life, Drawing::default());
    // On a sphere the finest line of the map would be wider than a town.
    let unit = if life.land.is_sphere() { 0.0 } else { life.land.unit() };
    sheet.wrapped(&mut drawing, |drawing| {
        let mut pen = drawing.pen(DVec2::ZERO, 1.0);
        for plan in &life.plans {
            plan.zones.iter().for_each(|zone| pen.area(&zone.outline, id(ZONE_IDS[1 + zone.kind])));
            pen.areas(&plan.paved, id("street"));
            // Streets that are far finer than a pixel are left out, or they would hide the zones.
            let width = plan.zones.first().map_or(0.0, |zone| crate::line::course(&zone.outline)) / 60.0;
            pen.lines(&plan.streets, (0.2 * unit).max((1.05 * pixel).min(width.max(0.6 * pixel))), id("street"));
        }
        life.roads.iter().for_each(|road| pen.lines([&road.line], (0.35 * unit).max(1.1 * pixel), id("road")));
    });
    drawing
}
