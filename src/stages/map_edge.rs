//! Decides where water leaves the map, and where rivers come in from beyond it.

use glam::DVec2;

use super::fields::{MAP_EDGE, SHORE};
use crate::error::Result;
use crate::pipeline::{Access, Stage, StageContext};
use crate::random::Key;
use crate::terrain::map_edge::{Inlet, MapEdge};
use crate::terrain::raster::Raster;
use crate::units::Spacing;

/// What each river that comes in drains, against the first.
const SHARES: [f32; 4] = [1.0, 0.05, 0.02, 0.01];
/// So many places are tried for each, none within this share of a side from a corner.
const PLACES: (u64, f64) = (24, 0.15);
/// No river comes in nearer than this share of the longer side to the sea, a gap or another.
const MIN_RUN: f32 = 0.2;

#[derive(Debug)]
pub struct Edge {
    pub is_open: bool,
    pub is_mainland: bool,
    /// The key `rivers.inflow_km2`.
    pub inflow_km2: f64,
}

impl Edge {
    /// Each is as far as can be from the shore and from those before it.
    fn inlets(&self, shore: &Raster, key: Key) -> Vec<Inlet> {
        let (grid, mut inlets) = (shore.grid, Vec::<Inlet>::new());
        let place = |key: Key| {
            let (along, side) = (PLACES.1 + (1.0 - 2.0 * PLACES.1) * key.share(), key.bits() % 4);
            let at = DVec2::new(along, f64::from(side / 2));
            (!grid.wraps()[1 - side as usize % 2]).then_some(if side % 2 == 0 { at } else { DVec2::new(at.y, at.x) })
        };
        for (share, number) in SHARES.into_iter().zip(0..) {
            let area_m2 = 1e6 * share * self.inflow_km2 as f32;
            let room = |own: &Inlet| {
                inlets.iter().map(|other| other.at.distance(own.at) as f32).fold(shore[own.cell(grid)], f32::min)
            };
            let tried =
                (0..PLACES.0).filter_map(|attempt| Some(Inlet { at: place(key.at(number).at(attempt))?, area_m2 }));
            inlets.extend(tried.filter(|own| room(own) > MIN_RUN).max_by(|a, b| room(a).total_cmp(&room(b))));
        }
        inlets
    }
}

impl Stage for Edge {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[MAP_EDGE]).reads(if self.inflow_km2 > 0.0 { &[SHORE] } else { &[] }).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let inlets = context.raster_if_any(SHORE)?.map(|shore| self.inlets(shore, context.key("inlets")));
        let is_shunned = self.is_mainland || inlets.is_some();
        context.put_record(MAP_EDGE, MapEdge { is_open: self.is_open, is_shunned, inlets: inlets.unwrap_or_default() })
    }
}
