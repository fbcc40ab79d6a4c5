//! Fells the trees on pads and roads, and puts the drawn roads on the maps.

use super::found_roads;
use super::survey::{VERGE_M, Work};
use crate::error::Result;
use crate::life::Life;
use crate::life::roads::{Road, Surface};
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::{LIFE, WORKS};
use crate::terrain::raster::each;
use crate::units::Spacing;

#[derive(Debug)]
pub struct Clearings;

impl Stage for Clearings {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(LIFE, 0).reads(&[WORKS]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (works, plane) = (context.record::<Vec<Work>>(WORKS)?, context.ladder.world_plane());
        let (mut life, cleared) =
            (Life::clone(&*context.record(LIFE)?), Vec::from_iter(works.iter().map(|work| work.level_at(VERGE_M))));
        let stands =
            |number: usize| cleared.iter().all(|level_at| level_at(plane.place(life.symbols[number].at)).is_none());
        let mut stands = each(life.symbols.len(), stands).into_iter();
        life.symbols.retain(|_| stands.next() == Some(true));

        let (found, drawn): (Vec<_>, Vec<_>) =
            works.iter().filter(|work| !work.shape.is_ring).partition(|work| work.name == found_roads::NAME);
        let bridges =
            |work: &Work| work.bridges.iter().map(|&[at, along]| [plane.cells(at), along.with_y(-along.y)]).collect();
        for (road, work) in life.roads.iter_mut().zip(found) {
            road.bridges = bridges(work);
            road.surface = Some(Surface { name: None, width_m: work.width_m });
        }
        life.roads.extend(drawn.into_iter().map(|work| Road {
            line: work.shape.points.iter().map(|&at| plane.cells(at)).collect(),
            ends: [None; 2],
            bridges: bridges(work),
            surface: Some(Surface { name: Some(work.name.clone()), width_m: work.width_m }),
        }));
        context.put_record(LIFE, life)
    }
}
