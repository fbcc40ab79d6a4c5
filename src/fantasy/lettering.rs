//! Sets one name at the best free place of those that it is offered.

use glam::DVec2;

use super::Sheet;
use super::room::{Room, samples};
use crate::draw::text::{Face, Text};
use crate::draw::{Colour, Form, Shape, faint};
use crate::params::Names;

/// Where a name stands, as in [`Text`].
#[derive(Clone, Copy)]
pub struct Pose {
    pub at: DVec2,
    pub along: DVec2,
    pub bend: f64,
}

impl Pose {
    pub fn straight(at: DVec2, along: DVec2) -> Self {
        Self { at, along, bend: 0.0 }
    }

    /// Puts `text` there, and never upside down.
    pub fn set(self, text: &mut Text) {
        let way = self.along.x.signum();
        (text.at, text.along, text.bend) = (self.at, self.along * way, self.bend * way);
    }
}

/// `name` in capitals, unless it is one of the user's `own`.
pub fn in_capitals(own: &Names, name: &str) -> String {
    if own.list.iter().chain(&own.states).any(|own| own == name) { name.to_owned() } else { name.to_uppercase() }
}

pub struct Letterer<'a> {
    pub sheet: &'a Sheet<'a>,
    pub room: &'a mut Room,
    /// The user's names.
    pub own: &'a Names,
    pub labels: Vec<Shape>,
}

impl Letterer<'_> {
    pub fn text(&self, words: &str, face: Face, size: f64, tracking: f64, halo: Colour) -> Text {
        let mut text = Text::new(words, face, size * self.sheet.unit, tracking);
        text.halo = Some(faint(halo, 0.85));
        text
    }

    /// Writes `text` in the best of some poses, each with a cost. `under` is the cost of the ground.
    pub fn write(
        &mut self,
        text: Text,
        colour: Colour,
        choices: impl Iterator<Item = (f64, Pose)>,
        under: impl Fn(DVec2) -> f64,
    ) -> bool {
        self.write_within(f64::INFINITY, text, colour, choices, under)
    }

    /// The same, unless that costs more than `limit`. It also keeps a space free at both ends.
    pub fn write_within(
        &mut self,
        limit: f64,
        mut text: Text,
        colour: Colour,
        choices: impl Iterator<Item = (f64, Pose)>,
        under: impl Fn(DVec2) -> f64,
    ) -> bool {
        let land = &self.sheet.life.land;
        let weigh = |(cost, pose): (f64, Pose)| {
            let pose = Pose { at: land.beside(land.size() / 2.0, pose.at), ..pose };
            pose.set(&mut text);
            (cost + samples(text.corners()).map(&under).sum::<f64>() / 48.0, text.corners(), pose)
        };
        let Some(chosen) = self.room.take(choices.map(weigh).filter(|choice| choice.0 <= limit)) else { return false };
        chosen.set(&mut text);
        if limit.is_finite() {
            // Letters that stand far apart would run on into the next name.
            let reach = text.reach().with_y(0.1 * text.size) + DVec2::X * 0.6 * text.size;
            self.room.keep_clear(crate::line::rectangle(-reach, reach).map(|at| text.place(at)));
        }
        self.labels.push(Shape { form: Form::Text(text), colour });
        true
    }
}
