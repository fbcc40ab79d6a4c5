//! Names on the map. Each takes the best free place of a few, or is left out.

use glam::{DVec2, dvec2, ivec2};

use super::Sheet;
use super::room::{Room, samples};
use super::waters::{SEA, WATER_INK};
use crate::draw::text::{Face, Text};
use crate::draw::town::Rank;
use crate::draw::{Colour, Form, INK, PAPER, Shape, faint, rgb};
use crate::life::places::{Area, AreaKind};
use crate::life::towns::Town;
use crate::line::{between, heading, nearest_on};
use crate::terrain::river_line::Point;

/// The most rivers that are named.
const RIVERS: usize = 9;

struct Letterer<'a> {
    sheet: &'a Sheet<'a>,
    room: &'a mut Room,
    /// The user's names.
    own: &'a [String],
    labels: Vec<Shape>,
}

impl Letterer<'_> {
    fn text(&self, words: &str, face: Face, size: f64, tracking: f64, halo: Colour) -> Text {
        let mut text = Text::new(words, face, size * self.sheet.unit, tracking);
        text.halo = Some(faint(halo, 0.85));
        text
    }

    /// Writes `text` at the best of some places and directions, each with a cost. `under` is the cost of the ground.
    fn write(
        &mut self,
        text: Text,
        colour: Colour,
        choices: impl Iterator<Item = (f64, DVec2, DVec2)>,
        under: impl Fn(DVec2) -> f64,
    ) -> bool {
        let mut text = text;
        let land = &self.sheet.life.land;
        let weigh = |(cost, at, along): (f64, DVec2, DVec2)| {
            // Nothing is written upside down.
            (text.at, text.along) = (land.beside(land.size() / 2.0, at), along * along.x.signum());
            (cost + samples(text.corners()).map(&under).sum::<f64>() / 48.0, text.corners(), (text.at, text.along))
        };
        let Some(chosen) = self.room.take(choices.map(weigh)) else { return false };
        (text.at, text.along) = chosen;
        self.labels.push(Shape { form: Form::Text(text), colour });
        true
    }

    fn town(&mut self, town: &Town, name: &str) {
        let (face, size) = match town.rank {
            Rank::City => (Face::Bold, 13.0),
            Rank::Town => (Face::Regular, 11.5),
            Rank::Village => (Face::Regular, 9.5),
        };
        let (text, sheet) = (self.text(name, face, size, 0.0, PAPER), self.sheet);
        let ways = [
            dvec2(0.0, 1.0),
            DVec2::X,
            dvec2(0.0, -1.0),
            dvec2(-1.0, 0.0),
            dvec2(1.0, -0.7),
            dvec2(1.0, 0.7),
            dvec2(-1.0, -0.7),
            dvec2(-1.0, 0.7),
        ];
        let reach = text.reach();
        let beside = |(index, way): (usize, &DVec2)| {
            let gap = town.half_width * (1.0 + 0.6 * (index / 8) as f64);
            let at = town.at + way * (reach + gap * dvec2(0.96, 0.86));
            (0.04 * index as f64, at, DVec2::X)
        };
        self.write(text, INK, ways.iter().cycle().take(16).enumerate().map(beside), |at| 2.0 * clutter(sheet, at));
    }

    fn area(&mut self, area: &Area, name: &str) {
        let (sheet, unit) = (self.sheet, self.sheet.unit);
        let shifts = (-4..=4).flat_map(|y| (-4..=4).map(move |x| ivec2(x, y).as_dvec2()));
        let near =
            |step: f64, along: DVec2| shifts.clone().map(move |by| (0.04 * by.length(), area.at + by * step, along));
        if area.kind == AreaKind::Sea {
            let size = (11.0 + 0.09 * area.reach / unit).min(20.0);
            let text = self.text(name, Face::Italic, size, 0.22, SEA);
            let ashore = |at| 6.0 * f64::from(f64::from(sheet.life.land.shore.sample(at)) > -8.0 * unit);
            self.write(text, WATER_INK, near(14.0 * unit, DVec2::X), ashore);
        } else {
            // Only made-up names are set in capitals.
            let words = if self.own.iter().any(|own| own == name) { name.to_owned() } else { name.to_uppercase() };
            let text = self.text(&words, Face::Regular, 9.5, 0.2, PAPER);
            let turns = libm::atan(area.along.y / area.along.x) / std::f64::consts::TAU;
            let wet = |at| clutter(sheet, at) + 4.0 * f64::from(sheet.life.land.still.sample(at) < 0.0);
            self.write(text, rgb(0x5a3a22), near(7.0 * unit, heading(turns.clamp(-0.07, 0.07))), wet);
        }
    }

    /// Beside the straightest stretch that is long enough.
    fn river(&mut self, points: &[Point], name: &str) -> bool {
        let (text, sheet) = (self.text(name, Face::Italic, 8.5, 0.04, PAPER), self.sheet);
        let (width, gap) = (text.width(), text.reach().y + 0.5 * sheet.unit);
        let mut choices = Vec::new();
        for first in (0..points.len()).step_by(6) {
            let from = points[first].at;
            let Some(count) = points[first..].iter().position(|point| from.distance(point.at) > width) else { break };
            let to = points[first + count].at;
            let along = (to - from) / from.distance(to);
            for aside in [-along.perp(), along.perp()] {
                let strays =
                    points[first..first + count].iter().map(|point| point.at - nearest_on([from, to], point.at));
                let bulge = strays.map(|stray| stray.dot(aside)).fold(0.0, f64::max);
                if bulge < 1.2 * gap {
                    let cost = 0.3 * bulge / gap + 0.4 * along.y.abs();
                    choices.push((cost, between(from, to, 0.5) + aside * (bulge + gap), along));
                }
            }
        }
        let wet = |at| 2.0 * clutter(sheet, at) + 2.0 * f64::from(sheet.life.land.still.sample(at) < 0.0);
        self.write(text, WATER_INK, choices.into_iter(), wet)
    }

    fn lake(&mut self, cells: &[usize], name: &str) {
        let (sheet, land) = (self.sheet, &self.sheet.life.land);
        let Some(&deepest) = cells.iter().min_by(|&&a, &&b| land.still[a].total_cmp(&land.still[b])) else { return };
        let (text, radius) = (self.text(name, Face::Italic, 8.5, 0.04, PAPER), f64::from(-land.still[deepest]));
        if radius > 6.0 * sheet.unit {
            let reach = 1.3 * radius + text.reach();
            let round =
                (0..8).map(|side| (0.0, land.centre(deepest) + heading(f64::from(side) / 8.0) * reach, DVec2::X));
            self.write(text, WATER_INK, round, |at| clutter(sheet, at));
        }
    }
}

/// 1 on a road, a river or a shore, and nothing on open land or water.
fn clutter(sheet: &Sheet, at: DVec2) -> f64 {
    f64::from(f64::from(sheet.life.open.sample(at).abs()) < 1.6 * sheet.unit)
}

/// The labels, in order of their claim to room: towns, seas, ranges, lakes, rivers.
pub fn place(sheet: &Sheet, room: &mut Room, own: &[String]) -> Vec<Shape> {
    let (life, mut letterer) = (sheet.life, Letterer { sheet, room, own, labels: Vec::new() });
    life.towns.iter().zip(&life.names.towns).for_each(|(town, name)| letterer.town(town, &name.0));
    life.areas.iter().zip(&life.names.areas).for_each(|(area, name)| letterer.area(area, name));
    life.land.lakes.iter().zip(&life.names.lakes).for_each(|(lake, name)| letterer.lake(&lake.cells, name));
    let mut rivers: Vec<_> = life.drawn_rivers().collect();
    rivers.sort_by_key(|river| std::cmp::Reverse(river.1.len()));
    let named = rivers.into_iter().filter(|&(number, points)| letterer.river(points, &life.names.rivers[number]));
    named.take(RIVERS).for_each(drop);
    letterer.labels
}
