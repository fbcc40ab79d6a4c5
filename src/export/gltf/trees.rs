//! Trees and other things as instances of a few models, standing on the simplified ground.

use std::collections::BTreeMap;
use std::io;

use glam::DVec2;

use super::simplify::{Heights, Point};
use crate::error::Result;
use crate::export::cut::Cut;
use crate::export::features::{self, Thing};
use crate::export::job::Job;
use crate::export::{Instancing, models};
use crate::formats::glb::{Glb, Instance};

/// Things are sorted into squares of this many cells.
const SQUARE: i64 = 8;
/// A place this little outside a triangle, in shares of it, is on its side.
const ON_SIDE: f64 = 1e-9;

#[derive(Default)]
pub struct Trees {
    /// Each species, and its model.
    groups: Vec<(String, &'static str)>,
    /// Each thing with its group, and its height once that is known.
    things: Vec<(usize, Thing, f64)>,
    things_from_square: BTreeMap<Point, Vec<usize>>,
}

impl Trees {
    pub fn read(job: &Job) -> Result<Self> {
        let (mut trees, cells) = (Self::default(), Cut::cells(job.sides()));
        for ((kind, species), things) in models::standing(job, &features::read(job)?, cells)?.groups {
            for thing in things {
                let square = (thing.at - 0.5).to_array().map(|cells| cells as i64 / SQUARE);
                trees.things_from_square.entry(square).or_default().push(trees.things.len());
                trees.things.push((trees.groups.len(), thing, 0.0));
            }
            let model = models::name(&kind, &species);
            trees.groups.push((species, model));
        }
        Ok(trees)
    }

    pub fn count(&self) -> usize {
        self.things.len()
    }

    /// Stands on a triangle the things that are over it. Its corners and `heights` count from the cell `origin`.
    pub fn stand_on(&mut self, corners: [Point; 3], heights: Heights, origin: [u32; 2]) {
        let in_world = corners.map(|corner| [0, 1].map(|axis| corner[axis] + i64::from(origin[axis])));
        let span = |axis: usize| {
            let [a, b, c] = in_world.map(|corner| corner[axis] / SQUARE);
            [a.min(b).min(c), a.max(b).max(c)]
        };
        let ([west, east], [north, south]) = (span(0), span(1));
        let [a, b, c] = in_world.map(|[x, y]| DVec2::new(x as f64, y as f64) + 0.5);
        let near = (west..=east).flat_map(|x| self.things_from_square.range([x, north]..=[x, south]));
        for &index in near.flat_map(|square| square.1) {
            let (_, Thing { at, .. }, height_m) = &mut self.things[index];
            let shares =
                [[b, c], [c, a], [a, b]].map(|[from, to]| (from - *at).perp_dot(to - *at) / (b - a).perp_dot(c - a));
            if shares.iter().all(|share| *share >= -ON_SIDE) {
                *height_m = (0..3).map(|corner| shares[corner] * heights.at(corners[corner])).sum();
            }
        }
    }

    /// Adds an object for each species. `place` takes cells and a height into the scene.
    pub fn add_to(&self, glb: &mut Glb, how: Instancing, place: impl Fn(DVec2, f64) -> [f32; 3]) -> io::Result<()> {
        for things in self.things.chunk_by(|a, b| a.0 == b.0) {
            let (species, model) = &self.groups[things[0].0];
            let instances = things.iter().map(|&(_, thing, height_m)| {
                // A positive turn about Y is counter-clockwise from above.
                let (sine, cosine) = libm::sincos(-thing.degrees.to_radians() / 2.0);
                let rotation = [0.0, sine as f32, 0.0, cosine as f32];
                Instance { translation: place(thing.at, height_m), rotation, scale: [thing.width_m as f32; 3] }
            });
            let (parts, instances) = (models::parts(glb, model, false), instances.collect::<Vec<_>>());
            match how {
                Instancing::Gpu => glb.instanced(species, &parts, &instances)?,
                Instancing::Nodes => glb.repeated(species, &parts, &instances)?,
            }
        }
        Ok(())
    }
}
