//! The lines that are ruled over a map: parallels and meridians with their degrees, or hexagons.

use glam::{DVec2, dvec2};

use super::Sheet;
use super::room::Room;
use crate::draw::text::{Face, Text};
use crate::draw::{Drawing, Form, INK, Shape, faint};
use crate::params::{Climate, Ruling};

/// The steps that lines may be apart, in minutes of arc.
const STEPS: [i32; 14] = [1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 900, 1800, 2700, 5400];
/// They are at least this far apart, in the sheet's units.
const APART: f64 = 110.0;

/// What is ruled.
pub struct Lines {
    lines: Vec<Vec<DVec2>>,
    labels: Vec<Text>,
}

/// An angle in `minutes` of arc, with the letter of its side of zero: the first of `sides` if it is above.
pub fn angle(minutes: i32, sides: [&str; 2]) -> String {
    let side = if minutes % (180 * 60) == 0 { "" } else { sides[usize::from(minutes < 0)] };
    match (minutes.abs() / 60, minutes.abs() % 60) {
        (degrees, 0) => format!("{degrees}°{side}"),
        (degrees, minutes) => format!("{degrees}°{minutes}′{side}"),
    }
}

/// The round angles strictly between the `ends` of a side that is `length` cells long, in minutes of arc, each with its
/// place. They are at least `apart` cells from one another.
pub fn round_angles(ends: [f64; 2], length: f64, apart: f64) -> Vec<(i32, f64)> {
    let [first, last] = ends.map(|degrees| 60.0 * degrees);
    let fits = |step: &i32| f64::from(*step) * length >= apart * (last - first).abs();
    let step = STEPS.into_iter().find(fits).unwrap_or(STEPS[STEPS.len() - 1]);
    let [low, high] = [first.min(last), first.max(last)].map(|minutes| minutes / f64::from(step));
    let angles = (low.floor() as i32 + 1..high.ceil() as i32).map(|count| count * step);
    angles.map(|minutes| (minutes, length * (f64::from(minutes) - first) / (last - first))).collect()
}

/// Zigzags along each row of hexagons and the posts between them. Whole ones fit round a side that wraps.
/// They cover all between two corners.
pub fn hexagons(sheet: &Sheet, [low, high]: [DVec2; 2]) -> Vec<Vec<DVec2>> {
    let (size, wraps) = (sheet.life.land.size(), sheet.life.land.grid().wraps());
    let fitted =
        |axis: usize, step: f64| if wraps[axis] { size[axis] / (size[axis] / step).round().max(1.0) } else { step };
    let width = fitted(0, sheet.params.hex_size * sheet.life.land.unit() * sheet.share.unwrap_or(1.0));
    let rise = fitted(1, width * 3f64.sqrt()) / 2.0;
    let [first, last] = [(low, -2), (high, 2)].map(|(at, by)| (at / dvec2(width / 2.0, rise)).as_ivec2() + by);
    let mut lines = Vec::new();
    for row in first.y..=last.y {
        let corner = |half: i32| {
            dvec2(f64::from(half) * width / 2.0, rise * (f64::from(row) + f64::from((half + row) & 1) / 3.0))
        };
        lines.push((first.x..=last.x).map(corner).collect());
        let posts = (first.x..=last.x).filter(|half| (half + row) & 1 == 1).map(corner);
        lines.extend(posts.map(|top| vec![top, top + dvec2(0.0, 2.0 * rise / 3.0)]));
    }
    lines
}

/// Draws lines of a grid.
pub fn rule(sheet: &Sheet, drawing: &mut Drawing, lines: Vec<Vec<DVec2>>) {
    drawing.pen(DVec2::ZERO, 1.0).lines(lines, 0.55 * sheet.unit, faint(INK, 0.36));
}

impl Lines {
    /// Takes room for the degrees, inside each side.
    pub fn new(sheet: &Sheet, climate: &Climate, room: &mut Room) -> Self {
        let (land, mut ruled) = (&sheet.life.land, Self { lines: Vec::new(), labels: Vec::new() });
        match sheet.params.grid {
            Ruling::None => {}
            Ruling::Hex => ruled.lines = hexagons(sheet, [DVec2::ZERO, land.size()]),
            Ruling::Latitude if land.is_sphere() => {
                ruled.cross(sheet, room, 1, [90.0, -90.0], ["N", "S"]);
                ruled.cross(sheet, room, 0, [-180.0, 180.0], ["E", "W"]);
            }
            Ruling::Latitude => ruled.cross(sheet, room, 1, [climate.north, climate.south], ["N", "S"]),
        }
        ruled
    }

    /// Lines across an `axis`, along which the angle runs between `ends`.
    fn cross(&mut self, sheet: &Sheet, room: &mut Room, axis: usize, ends: [f64; 2], sides: [&str; 2]) {
        let (size, unit) = (sheet.life.land.size(), sheet.unit);
        for (minutes, place) in round_angles(ends, size[axis], APART * unit) {
            let at = |across: f64| if axis == 0 { dvec2(place, across) } else { dvec2(across, place) };
            self.lines.push(vec![at(0.0), at(size[1 - axis])]);
            let mut text = Text::new(&angle(minutes, sides), Face::Regular, 8.0 * unit, 0.0);
            let (reach, [low, high]) = (text.reach() + 0.5 * unit, room.inside);
            for across in [(low + reach)[1 - axis], (high - reach)[1 - axis]] {
                // It stands east of a meridian, and north of a parallel.
                text.at = at(across) + if axis == 0 { reach.with_y(0.0) } else { -reach.with_x(0.0) };
                self.labels.extend(room.take([(0.0, text.corners(), text.clone())].into_iter()));
            }
        }
    }

    pub fn draw(self, sheet: &Sheet, drawing: &mut Drawing) {
        if !self.lines.is_empty() {
            drawing.group("grid");
        }
        rule(sheet, drawing, self.lines);
        let label = |text| Shape { form: Form::Text(text), colour: faint(INK, 0.8) };
        drawing.shapes.extend(self.labels.into_iter().map(label));
    }
}
