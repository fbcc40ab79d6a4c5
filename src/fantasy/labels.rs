//! Names on the map. Each takes the best free place of a few, or is left out.

use glam::{DVec2, dvec2, ivec2};

use super::Sheet;
use super::lettering::{Letterer, Pose, in_capitals};
use super::room::Room;
use crate::draw::text::Face;
use crate::draw::town::Rank;
use crate::draw::{INK, PAPER, SEA, Shape, WATER_INK, rgb};
use crate::life::places::{Area, AreaKind};
use crate::life::towns::Town;
use crate::line::{between, heading, nearest_on};
use crate::params::Names;

/// The most rivers that are named, in straight lines and in curves.
const RIVERS: [usize; 2] = [9, 48];
/// At least this share of a curved name lies beside its river.
const ALONGSIDE: f64 = 0.75;
/// The most radians by which a river's name turns from end to end.
const MAX_TURN: f64 = 1.0;

impl Letterer<'_> {
    /// The capitals, or the other towns.
    pub(super) fn towns(&mut self, capitals: bool) {
        let life = self.sheet.life;
        for number in (0..life.towns.len()).filter(|&number| life.realm.is_capital(number) == capitals) {
            self.town(&life.towns[number], &life.names.towns[number].0, capitals);
        }
    }

    fn town(&mut self, town: &Town, name: &str, is_capital: bool) {
        let (face, size) = match town.rank {
            // Where there are states, only capitals are bold, and all leave room for the states' own names.
            _ if is_capital => (Face::Bold, 10.0),
            Rank::City | Rank::Town if self.sheet.has_states() => (Face::Regular, 9.5),
            Rank::Village if self.sheet.has_states() => (Face::Regular, 8.5),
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
        let (reach, half_width) = (text.reach(), sheet.half_width(town, is_capital));
        let beside = |(index, way): (usize, &DVec2)| {
            let gap = half_width * (1.0 + 0.6 * (index / 8) as f64);
            let at = town.at + way * (reach + gap * dvec2(0.96, 0.86));
            (0.04 * index as f64, Pose::straight(at, DVec2::X))
        };
        self.write(text, INK, ways.iter().cycle().take(16).enumerate().map(beside), |at| 2.0 * clutter(sheet, at));
    }

    fn area(&mut self, area: &Area, name: &str) {
        let (sheet, unit) = (self.sheet, self.sheet.unit);
        let shifts = (-4..=4).flat_map(|y| (-4..=4).map(move |x| ivec2(x, y).as_dvec2()));
        let near = |step: f64, along: DVec2| {
            shifts.clone().map(move |by| (0.04 * by.length(), Pose::straight(area.at + by * step, along)))
        };
        if area.kind == AreaKind::Sea {
            let size = (11.0 + 0.09 * area.reach / unit).min(20.0);
            let text = self.text(name, Face::Italic, size, 0.22, SEA);
            let ashore = |at| 6.0 * f64::from(f64::from(sheet.life.land.shore.sample(at)) > -8.0 * unit);
            self.write(text, WATER_INK, near(14.0 * unit, DVec2::X), ashore);
        } else {
            // Where there are states, capitals are theirs.
            let text = match sheet.has_states() {
                false => self.text(&in_capitals(self.own, name), Face::Regular, 9.5, 0.2, PAPER),
                true => self.text(name, Face::Italic, 9.0, 0.12, PAPER),
            };
            let turns = libm::atan(area.along.y / area.along.x) / std::f64::consts::TAU;
            let wet = |at| clutter(sheet, at) + 4.0 * f64::from(sheet.life.land.still.sample(at) < 0.0);
            self.write(text, rgb(0x5a3a22), near(7.0 * unit, heading(turns.clamp(-0.07, 0.07))), wet);
        }
    }

    /// Beside the straightest stretch that is long enough, or with curved names the one that is most like an arc.
    pub(super) fn river(&mut self, points: &[DVec2], name: &str) -> bool {
        let (sheet, size) = (self.sheet, if self.sheet.params.curved_names { 7.5 } else { 8.5 });
        let text = self.text(name, Face::Italic, size, 0.04, PAPER);
        let (width, gap) = (text.width(), text.reach().y + 0.5 * sheet.unit);
        let mut choices = Vec::new();
        for first in (0..points.len()).step_by(if sheet.params.curved_names { 2 } else { 6 }) {
            let from = points[first];
            let is_past = |point: &DVec2| {
                from.distance(*point) > if sheet.params.curved_names { ALONGSIDE * width } else { width }
            };
            let Some(count) = points[first..].iter().position(is_past) else { break };
            let to = points[first + count];
            let along = (to - from) / from.distance(to);
            if sheet.params.curved_names && text.letters().is_some() {
                choices.extend(beside_arc(&points[first..=first + count], gap));
                continue;
            }
            for aside in [-along.perp(), along.perp()] {
                let strays = points[first..first + count].iter().map(|point| *point - nearest_on([from, to], *point));
                let bulge = strays.map(|stray| stray.dot(aside)).fold(0.0, f64::max);
                if bulge < 1.2 * gap {
                    let cost = 0.3 * bulge / gap + 0.4 * along.y.abs();
                    choices.push((cost, Pose::straight(between(from, to, 0.5) + aside * (bulge + gap), along)));
                }
            }
        }
        let wet = |at| 2.0 * clutter(sheet, at) + 2.0 * f64::from(sheet.life.land.still.sample(at) < 0.0);
        self.write(text, WATER_INK, choices.into_iter(), wet)
    }

    pub(super) fn lake(&mut self, cells: &[usize], name: &str) {
        let (sheet, land) = (self.sheet, &self.sheet.life.land);
        let Some(&deepest) = cells.iter().min_by(|&&a, &&b| land.still[a].total_cmp(&land.still[b])) else { return };
        let (text, radius) = (self.text(name, Face::Italic, 8.5, 0.04, PAPER), f64::from(-land.still[deepest]));
        if radius > 6.0 * sheet.unit {
            let reach = 1.3 * radius + text.reach();
            let round = (0..8).map(|side| {
                (0.0, Pose::straight(land.centre(deepest) + heading(f64::from(side) / 8.0) * reach, DVec2::X))
            });
            self.write(text, WATER_INK, round, |at| clutter(sheet, at));
        }
    }
}

/// Poses `gap` from either bank of a stretch of river, along the parabola that fits it best, each with a cost.
fn beside_arc(points: &[DVec2], gap: f64) -> impl Iterator<Item = (f64, Pose)> {
    let (from, to) = (points[0], points[points.len() - 1]);
    let (middle, along, length) = (between(from, to, 0.5), (to - from).normalize(), from.distance(to));
    // The square of each place's way along the chord, and its way across.
    let local = move |at: DVec2| dvec2(at.dot(along) * at.dot(along), at.dot(along.perp()));
    let places = points.iter().map(move |point| local(*point - middle));
    let mean = places.clone().sum::<DVec2>() / points.len() as f64;
    let moments = places.clone().map(|at| (at - mean) * (at.x - mean.x)).sum::<DVec2>();
    let bend = (2.0 * moments.y / moments.x.max(1e-12)).clamp(-MAX_TURN / length, MAX_TURN / length);
    let apex = mean.y - bend * mean.x / 2.0;
    [-1.0, 1.0].into_iter().filter_map(move |side| {
        let bulge = places.clone().map(|at| side * (at.y - apex - bend * at.x / 2.0)).fold(0.0, f64::max);
        let aside = side * (bulge + gap);
        let pose =
            Pose { at: middle + along.perp() * (apex + aside), along, bend: bend / (1.0 - bend * aside).max(0.5) };
        (bulge < 1.7 * gap).then_some((0.6 * bulge / gap + 0.3 * along.y.abs(), pose))
    })
}

/// 1 on a road, a river or a shore, and nothing on open land or water.
fn clutter(sheet: &Sheet, at: DVec2) -> f64 {
    f64::from(f64::from(sheet.life.open.sample(at).abs()) < 1.6 * sheet.unit)
}

/// The labels, in order of their claim to room: capitals, states, other towns, seas, ranges, lakes, rivers.
pub fn place(sheet: &Sheet, room: &mut Room, own: &Names) -> Vec<Shape> {
    let (life, mut letterer) = (sheet.life, Letterer { sheet, room, own, labels: Vec::new() });
    letterer.towns(true);
    letterer.states();
    letterer.towns(false);
    life.areas.iter().zip(&life.names.areas).for_each(|(area, name)| letterer.area(area, name));
    life.land.lakes.iter().zip(&life.names.lakes).for_each(|(lake, name)| letterer.lake(&lake.cells, name));
    let mut rivers: Vec<_> = life.drawn_rivers().collect();
    rivers.sort_by_key(|river| std::cmp::Reverse(river.1.len()));
    let named = rivers.into_iter().filter(|&(number, points)| {
        letterer.river(&Vec::from_iter(points.iter().map(|point| point.at)), &life.names.rivers[number])
    });
    named.take(RIVERS[usize::from(sheet.params.curved_names)]).for_each(drop);
    letterer.labels
}
