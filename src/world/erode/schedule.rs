//! The rounds of an erosion. They follow from the map and the recipe alone, never from the tiling.
//!
//! Droplets cut gullies a few cells wide, so a fine map is eroded on a ladder: halved copies first, each handing its
//! change to the next. And their effect reaches further with every batch, so each rung is cut into rounds.

use super::valleys;
use crate::formats::HeightMap;
use crate::grid::{Edges, Grid};
use crate::kernels::droplets;
use crate::params::{Droplets, Params};

/// The longest reach of a round's droplets. On a tile of 2048 cells it adds a third.
const MAX_REACH: u32 = 160;
/// No halved copy has a longer side under this: a droplet would cross most of it.
const MIN_SIDE: u32 = 128;

/// Every round, coarsest first.
#[derive(Debug)]
pub struct Schedule {
    /// The droplets of one round.
    pub droplets: Droplets,
    /// The length of the valleys that are cut before the first, if any are.
    pub valleys: Option<f64>,
    size: [u32; 2],
    rungs: u32,
    rounds_a_rung: u32,
}

impl Schedule {
    pub fn new(map: &HeightMap, params: &Params) -> Self {
        let light = droplets::lightened(&params.droplets);
        let with = |per_cell: f64| Droplets { per_cell, ..light.clone() };
        let share = |rounds: u32| with(light.per_cell / f64::from(rounds));
        let most_reach = MAX_REACH.max(droplets::reach(&with(f64::MIN_POSITIVE)));
        let rounds_a_rung = (1..).find(|&rounds| droplets::reach(&share(rounds)) <= most_reach).unwrap_or(1);
        let (size, cell_m) = (map.size(), map.spacing().mean_m());
        let useful = |&halvings: &u32| {
            size[0].max(size[1]) >> halvings >= MIN_SIDE
                && cell_m * f64::from(1 << halvings) <= params.erosion.coarsest_m
                && params.droplets.per_cell > 0.0
        };
        let valleys = Some(params.erosion.valleys).filter(|&length| length >= valleys::MIN_LENGTH);
        let halvings = match valleys {
            Some(_) => (0..).take_while(|halvings| size[0].max(size[1]) >> halvings > valleys::MAX_SIDE).count(),
            None => (1..).take_while(useful).count(),
        };
        Self { droplets: share(rounds_a_rung), valleys, size, rungs: 1 + halvings as u32, rounds_a_rung }
    }

    /// How far away a height can change the result of a round, in cells.
    pub fn reach(&self) -> u32 {
        droplets::reach(&self.droplets) + droplets::CREEP_REACH
    }

    pub fn rounds(&self) -> u32 {
        self.rungs * self.rounds_a_rung
    }

    /// The map's cells along the side of one cell of a round.
    pub fn factor(&self, round: u32) -> u32 {
        1 << (self.rungs - 1 - round / self.rounds_a_rung)
    }

    /// A round's grid. Its last column and row may stand for fewer cells than the others.
    pub fn grid(&self, round: u32) -> Grid {
        Grid::new(self.size.map(|side| side.div_ceil(self.factor(round))), Edges::Clamp)
    }

    /// The share of all the work that is in the first `rounds`.
    pub fn share(&self, rounds: u32) -> f64 {
        let cells = |rounds: u32| (0..rounds).map(|round| self.grid(round).cells() as f64).sum::<f64>();
        cells(rounds) / cells(self.rounds())
    }
}
