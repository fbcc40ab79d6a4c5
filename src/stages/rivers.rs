//! From rain to lakes and rivers. On generated land, hollows too small for a lake are silted up.

use super::drawn::drawing::Drawn;
use super::fields::{DRAINED, DRAWN, HEIGHT, MAP_EDGE, POROUS, RAIN, SEA_LEVEL_C, SETTLED, WARMEST, WATERS};
use crate::error::Result;
use crate::params;
use crate::pipeline::{Access, Quantity, Stage, StageContext};
use crate::random::Key;
use crate::terrain::drainage::Drainage;
use crate::terrain::lakes::{Hollows, Lake};
use crate::terrain::map_edge::MapEdge;
use crate::terrain::raster::{Raster, ramp};
use crate::terrain::rivers::{Catchment, River, least_flow};
use crate::terrain::sills;
use crate::units::{FLOW_PER_MM, Spacing};

/// What warmth can evaporate in a year: at 0 degrees C, for each degree more, and at the least.
const DEMAND_MM: [f32; 3] = [300.0, 50.0, 100.0];
/// Open water loses this many times as much.
const OPEN_WATER: f32 = 1.3;
/// Between these temperatures at sea level, an ice cap begins to shed water.
const THAW_C: [f32; 2] = [-9.0, -3.0];
/// Where there are seasons, it does so between these of the warmest month on the ground.
const SUMMER_THAW_C: [f32; 2] = [-1.0, 4.0];
/// What the land beyond the map sheds in a year.
const INFLOW_MM: f32 = 300.0;

/// What the water balance and earlier stages say of each cell.
struct Supply<'a> {
    /// In m3/s: what runs off it, and what more it would lose as open water.
    runoff: Raster,
    loss: Raster,
    porous: Option<&'a Raster>,
    settled: Option<&'a Raster>,
}

/// The record [`WATERS`].
#[derive(serde::Serialize, serde::Deserialize)]
pub struct Waters {
    pub lakes: Vec<Lake>,
    pub rivers: Vec<River>,
}

#[derive(Debug)]
pub struct Rivers {
    pub params: params::Rivers,
    /// The smallest hollow that holds a lake.
    pub min_lake_cells: u32,
    /// The key `lakes.playas`.
    pub playas: bool,
    pub lapse_c_per_km: f64,
    /// Whether the heights are the user's. They are then kept.
    pub surveyed: bool,
    /// Whether the recipe draws any land or water.
    pub drawn: bool,
}

impl Rivers {
    fn supply<'a>(&self, context: &'a StageContext, height: &Raster) -> Result<Supply<'a>> {
        let (grid, Spacing([east_m, south_m])) = (height.grid, context.spacing);
        let fine = |quantity: Quantity| context.download_on(context.field(quantity)?, quantity.bits, grid);
        let (rain, sea_level_c) = (fine(RAIN)?, fine(SEA_LEVEL_C)?);
        let per_mm = grid.areas((east_m * south_m) as f32 * FLOW_PER_MM);
        let warmest = context.has(WARMEST).then(|| fine(WARMEST)).transpose()?;
        let warmth = |cell: usize| sea_level_c[cell] - self.lapse_c_per_km as f32 * height[cell].max(0.0) / 1000.0;
        let demand_mm = |cell: usize| (DEMAND_MM[0] + DEMAND_MM[1] * warmth(cell)).max(DEMAND_MM[2]);
        let thawed = |cell: usize| match &warmest {
            Some(warmest) => ramp(SUMMER_THAW_C, warmth(cell) + warmest[cell]),
            None => ramp(THAW_C, sea_level_c[cell]),
        };
        // Land evaporates all of a little rain, and no more than the warmth allows of a lot (Pike 1964).
        let (porous, settled) = (context.raster_if_any(POROUS)?, context.raster_if_any(SETTLED)?);
        let runoff = Raster::from_fn(grid, |cell| {
            if porous.is_some_and(|share| (0.5..1.0).contains(&share[cell])) {
                return 0.0;
            }
            let (rain, demand) = (rain[cell].max(0.0), demand_mm(cell));
            let left = (1.0 - demand / (rain * rain + demand * demand).sqrt()).max(0.0);
            per_mm[cell] * rain * left * thawed(cell)
        });
        // Groundwater keeps an oxbow full.
        let loss = Raster::from_fn(grid, |cell| match settled.is_some_and(|share| share[cell] > 0.5) {
            true => 0.0,
            false => per_mm[cell] * (OPEN_WATER * demand_mm(cell) - rain[cell]) + runoff[cell],
        });
        Ok(Supply { runoff, loss, porous, settled })
    }

    /// With the area that drains through each cell.
    fn route(
        &self,
        height: &mut Raster,
        (spacing, edge): (Spacing, &MapEdge),
        Supply { runoff, loss, porous, settled }: Supply,
        drawn_lakes: &[usize],
        keys: [Key; 2],
    ) -> (Waters, Vec<f32>) {
        let (grid, is_porous) = (height.grid, &|cell: usize| porous.is_some_and(|share| share[cell] > 0.5));
        let mut is_outlet: Vec<_> = (0..grid.cells()).map(edge.is_outlet(height)).collect();
        if self.surveyed && grid.is_sphere() {
            sills::cut(height, spacing, &runoff, drawn_lakes, keys[0]);
        }
        let drain = |is_outlet: &[bool]| Drainage::new(height, spacing, keys[0], |cell| is_outlet[cell]);
        let mut drainage = drain(&is_outlet);
        let inflow = drainage.accumulate(runoff.values.clone());
        let (min_cells, playas) = (self.min_lake_cells as usize, self.playas);
        let lakes =
            Hollows { height, flow: &inflow, loss: &loss, min_cells, playas, is_porous }.lakes(&drainage, drawn_lakes);
        if lakes.iter().any(|lake| lake.closed) {
            lakes
                .iter()
                .filter(|lake| lake.closed)
                .flat_map(|lake| &lake.cells)
                .for_each(|&cell| is_outlet[cell] = true);
            drainage = drain(&is_outlet);
        }
        if !self.surveyed {
            let mut is_spared: Vec<_> = (0..grid.cells()).map(is_porous).collect();
            if porous.is_some() {
                // A river silts up any hollow that it runs through.
                let (least, spill) = (least_flow(&self.params, height, spacing), drainage.spill(height));
                let mut is_fed: Vec<_> = inflow.iter().map(|&flow| flow >= least).collect();
                for (cell, receiver) in drainage.upstream() {
                    is_fed[cell] |= is_fed[receiver] && height[cell] < spill[cell];
                    is_spared[cell] &= !is_fed[cell];
                }
            }
            lakes.iter().flat_map(|lake| &lake.cells).for_each(|&cell| is_spared[cell] = true);
            drainage.fill(height, |cell| is_spared[cell]);
        }
        let (area_m2, flow) = (edge.area_m2(&drainage, grid, spacing), drainage.accumulate(runoff.values));
        let catchment = Catchment {
            height,
            spacing,
            drainage: &drainage,
            area_m2: &area_m2,
            flow: &flow,
            lakes: &lakes,
            porous,
            settled,
        };
        let rivers = catchment.rivers(&self.params, keys[1]);
        (Waters { lakes, rivers }, area_m2)
    }
}

impl Stage for Rivers {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[HEIGHT, WATERS, DRAINED])
            .reads(&[HEIGHT, RAIN, SEA_LEVEL_C, MAP_EDGE])
            .may_read(&[POROUS, SETTLED, WARMEST])
            .reads(if self.drawn { &[DRAWN] } else { &[] })
            .on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (mut height, spacing) = (context.raster(HEIGHT)?.clone(), context.spacing);
        let edge = context.record::<MapEdge>(MAP_EDGE)?.of(&height);
        let (mut supply, keys) = (self.supply(context, &height)?, ["drainage", "rivers"].map(|name| context.key(name)));
        let drawn = if self.drawn { context.record::<Drawn>(DRAWN)? } else { Default::default() };
        for river in &drawn.rivers {
            supply.runoff[river.head] += river.flow.max(least_flow(&self.params, &height, spacing));
        }
        for inlet in &edge.inlets {
            supply.runoff[inlet.cell(height.grid)] += inlet.area_m2 * INFLOW_MM * FLOW_PER_MM;
        }
        let lakes: Vec<_> = drawn.lakes.iter().map(|lake| lake.deepest(&height)).collect();
        let (waters, area_m2) = context.on_host(|| self.route(&mut height, (spacing, &edge), supply, &lakes, keys))?;
        context.put(DRAINED, context.run.upload(context.region, bytemuck::cast_slice(&area_m2))?)?;
        context.put_record(WATERS, waters)?;
        context.put(HEIGHT, context.upload(&height, HEIGHT.bits)?)
    }
}
