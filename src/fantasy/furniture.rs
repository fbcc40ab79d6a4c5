//! What a map has besides the land: title, scale bar, compass and frame.

use glam::{DVec2, IVec2, dvec2, ivec2};

use super::Sheet;
use super::room::{FRAME, Quad, Room, samples, upright};
use crate::draw::text::{Face, Text};
use crate::draw::{Drawing, Form, INK, PAPER, Pen, Shape, faint, mix, rgb};
use crate::line::{heading, rectangle};

const COMPASS: DVec2 = dvec2(46.0, 54.0);

/// A sphere has a scale bar for each of these latitudes, this far below the last.
const PARALLELS: [u8; 3] = [0, 30, 60];
const BAR_STEP: f64 = 9.0;

/// Where the pieces go. One that has no room is left out.
pub struct Furniture {
    title: Text,
    cartouche: Option<Quad>,
    compass: Option<Quad>,
}

/// The free place along the sides that hides least land, and of those the nearest to `corner`, given as shares.
fn find(sheet: &Sheet, room: &mut Room, half: DVec2, corner: DVec2) -> Option<Quad> {
    let (land, [low, high]) = (&sheet.life.land, room.inside);
    let steps = (0..=16).flat_map(|y| (0..=16).map(move |x| ivec2(x, y))).filter(|at| (at % 16).min_element() == 0);
    let choice = |step: IVec2| {
        let (shares, inset) = (step.as_dvec2() / 16.0, half + 8.0 * sheet.unit);
        let quad = upright(low + inset + shares * (high - low - 2.0 * inset), half);
        let hides =
            |at: DVec2| f64::from(land.shore.sample(at) > 0.0) * (1.0 - 0.7 * f64::from(land.at(&land.growth.ice, at)));
        let off_corner = shares.min(1.0 - shares).element_sum();
        (samples(quad).map(hides).sum::<f64>() + 3.0 * off_corner + shares.distance(corner), quad, quad)
    };
    room.take(steps.map(choice))
}

fn lettering(drawing: &mut Drawing, mut text: Text, at: DVec2) {
    text.at = at;
    drawing.shapes.push(Shape { form: Form::Text(text), colour: INK });
}

/// The longest round distance, 1, 2 or 5 times a power of ten, that is at most `most_m`.
pub fn round_distance(most_m: f64) -> f64 {
    let power = libm::pow(10.0, libm::log10(most_m).floor());
    [5.0, 2.0].into_iter().map(|digit| digit * power).find(|metres| *metres <= most_m).unwrap_or(power)
}

/// A length, in kilometres if it is one or more.
pub fn in_words(metres: f64) -> String {
    if metres >= 1000.0 { format!("{} km", metres / 1000.0) } else { format!("{} m", metres as f32) }
}

/// A bar of round `metres` in round parts. It reaches `reach` east and west, and lies 9 to 13 south of the pen's origin.
pub fn scale_bar(pen: &mut Pen, metres: f64, reach: f64) {
    let parts = if (metres / round_distance(0.51 * metres) - 2.5).abs() < 0.1 { 5 } else { 4 };
    for part in 0..parts {
        let [west, east] = [part, part + 1].map(|at| reach * (2.0 * f64::from(at) / f64::from(parts) - 1.0));
        pen.area(&rectangle(dvec2(west, 9.0), dvec2(east, 13.0)), if part % 2 == 0 { INK } else { PAPER });
    }
    pen.outline(&rectangle(dvec2(-reach, 9.0), dvec2(reach, 13.0)), 0.7, INK);
}

/// An eight-pointed rose of radius 1.
fn rose(pen: &mut Pen) {
    let ring = |radius: f64| (0..72).map(|side| heading(f64::from(side) / 72.0) * radius).collect::<Vec<_>>();
    pen.area(&ring(0.7), faint(PAPER, 0.75));
    pen.outline(&ring(0.7), 0.026, INK);
    pen.outline(&ring(0.6), 0.012, INK);
    let tick = |index: i32| [0.6, 0.7].map(|radius| heading(f64::from(index) / 32.0) * radius);
    pen.lines((0..32).map(tick), 0.012, INK);
    for point in [1, 3, 5, 7, 0, 2, 4, 6] {
        let at = |eighths: i32, radius: f64| heading(f64::from(point + eighths) / 8.0) * radius;
        let (tip, waist) = if point % 2 == 0 { (at(0, 1.0), 0.19) } else { (at(0, 0.62), 0.15) };
        pen.area(&[DVec2::ZERO, at(-1, waist), tip], PAPER);
        pen.area(&[DVec2::ZERO, tip, at(1, waist)], if point == 6 { rgb(0x9c3a2e) } else { INK });
        pen.outline(&[DVec2::ZERO, at(-1, waist), tip, at(1, waist)], 0.018, INK);
    }
}

impl Furniture {
    /// How much further than usual the cartouche reaches up and down, in the sheet's units.
    fn deepening(sheet: &Sheet) -> f64 {
        if sheet.life.land.is_sphere() { BAR_STEP * (PARALLELS.len() as f64) / 2.0 } else { 0.0 }
    }

    /// Finds room for each piece.
    pub fn place(sheet: &Sheet, room: &mut Room) -> Self {
        let (words, unit) = (&sheet.life.names.title, sheet.unit);
        let size = 24.0 * (14.0 / words.chars().count() as f64).min(1.0);
        let title = Text::new(words, Face::Bold, size * unit, 0.08);
        let half = dvec2((title.reach().x + 16.0 * unit).max(84.0 * unit), (37.0 + Self::deepening(sheet)) * unit);
        let cartouche = find(sheet, room, half, dvec2(0.0, 1.0));
        Self { title, cartouche, compass: find(sheet, room, COMPASS * unit, DVec2::X) }
    }

    fn cartouche(&self, sheet: &Sheet, drawing: &mut Drawing, quad: Quad) {
        let (unit, middle) = (sheet.unit, crate::line::between(quad[0], quad[2], 0.5));
        let half = (quad[2] - middle) / unit;
        // A plaque with a notch out of each corner.
        let plaque = |inset: f64| {
            let corners = upright(DVec2::ZERO, half - inset).into_iter().zip(0..);
            let notch = |(at, quarter): (DVec2, i32)| {
                (0..=6).map(move |step| at + heading(f64::from(6 * quarter + 6 - step) / 24.0) * 7.0)
            };
            corners.flat_map(notch).collect::<Vec<_>>()
        };
        let mut pen = drawing.pen(middle, unit);
        pen.within(dvec2(1.5, 2.0), 1.0).area(&plaque(0.0), faint(INK, 0.22));
        pen.area(&plaque(0.0), mix(PAPER, rgb(0xffffff), 0.25));
        pen.outline(&plaque(0.0), 1.4, INK);
        pen.outline(&plaque(3.0), 0.5, INK);

        let unit_m = sheet.life.land.spacing.0[0] * unit;
        let write = |drawing: &mut Drawing, words: &str, size: f64, at: DVec2| {
            lettering(drawing, Text::new(words, Face::Regular, size * unit, 0.0), middle + at * unit);
        };
        if sheet.life.land.is_sphere() {
            let widening = |degrees: u8| 1.0 / heading(f64::from(degrees) / 360.0).x;
            let metres = round_distance(124.0 * unit_m / widening(PARALLELS[PARALLELS.len() - 1]));
            let west = 8.0 - metres / unit_m * widening(PARALLELS[PARALLELS.len() - 1]) / 2.0;
            for (degrees, row) in PARALLELS.into_iter().zip(0..) {
                let (reach, south) = (metres / unit_m * widening(degrees) / 2.0, 4.0 + BAR_STEP * f64::from(row));
                scale_bar(&mut drawing.pen(middle + dvec2(west + reach, south - 11.0) * unit, unit), metres, reach);
                write(drawing, &format!("{degrees}°"), 7.0, dvec2(west - 10.0, south));
            }
            write(drawing, &format!("{} along each parallel", in_words(metres)), 8.0, dvec2(0.0, 35.0));
        } else {
            let metres = round_distance(128.0 * unit_m);
            let reach = metres / unit_m / 2.0;
            scale_bar(&mut drawing.pen(middle, unit), metres, reach);
            write(drawing, "0", 8.5, dvec2(-reach, 22.0));
            write(drawing, &in_words(metres), 8.5, dvec2(reach, 22.0));
        }
        lettering(drawing, self.title.clone(), middle + dvec2(0.0, -13.0 - Self::deepening(sheet)) * unit);
    }

    /// Bands of light and dark along each side that does not wrap.
    fn frame(sheet: &Sheet, drawing: &mut Drawing) {
        let (land, mut pen) = (&sheet.life.land, drawing.pen(DVec2::ZERO, sheet.unit));
        let size = land.size() / sheet.unit;
        let sides = [(0, false), (0, true), (1, false), (1, true)].into_iter();
        let sides = sides.filter(|&(axis, _)| !land.grid().wraps()[axis] && size[axis] > 8.0 * FRAME);
        // The box from `depth` to `depth` in from a side, and from `span` to `span` along it.
        let band = |(axis, far): (usize, bool), depths: [f64; 2], span: [f64; 2]| {
            let corner = |end: usize| {
                let depth = if far { size[axis] - depths[end] } else { depths[end] };
                if axis == 0 { dvec2(depth, span[end]) } else { dvec2(span[end], depth) }
            };
            let [low, high] = crate::line::bounds([corner(0), corner(1)]);
            rectangle(low, high)
        };
        let span = |axis: usize, inset: f64| {
            let inset = if land.grid().wraps()[1 - axis] { 0.0 } else { inset };
            [inset, size[1 - axis] - inset]
        };
        pen.areas(sides.clone().map(|side| band(side, [-1.0, FRAME], span(side.0, -1.0))), PAPER);
        for depths in [[3.5, 5.2], [7.0, 7.6], [FRAME - 0.6, FRAME]] {
            pen.areas(sides.clone().map(|side| band(side, depths, span(side.0, depths[0]))), INK);
        }
        let blocks = sides.flat_map(|side| {
            let [from, to] = span(side.0, FRAME);
            let count = 2 * ((to - from) / 80.0) as i32 + i32::from(from > 0.0);
            let at = move |index: i32| from + (to - from) * f64::from(index) / f64::from(count);
            (0..count).step_by(2).map(move |index| band(side, [7.3, FRAME - 0.3], [at(index), at(index + 1)]))
        });
        pen.areas(blocks, INK);
    }

    /// Draws every piece.
    pub fn draw(&self, sheet: &Sheet, drawing: &mut Drawing) {
        if let Some(quad) = self.cartouche {
            self.cartouche(sheet, drawing, quad);
        }
        if let Some(quad) = self.compass {
            let at = quad[2] - COMPASS.x * sheet.unit;
            rose(&mut drawing.pen(at, COMPASS.x * sheet.unit));
            let north = at + dvec2(0.0, -COMPASS.x - 8.0) * sheet.unit;
            lettering(drawing, Text::new("N", Face::Bold, 13.0 * sheet.unit, 0.0), north);
        }
        Self::frame(sheet, drawing);
    }
}
