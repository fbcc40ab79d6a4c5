//! From rain to lakes and rivers, on the world grid.

use super::climate::Weather;
use super::fields::Site;
use crate::error::Result;
use crate::params::Rivers;
use crate::terrain::drainage::Drainage;
use crate::terrain::lakes::{self, Lake};
use crate::terrain::raster::{Raster, inset, smoothstep};
use crate::terrain::rivers::{Catchment, FLOW_PER_MM, River};
use crate::units::Spacing;
use crate::world::plan::Plan;

/// The water on the land.
pub struct Hydrology {
    pub lakes: Vec<Lake>,
    pub rivers: Vec<River>,
    /// The area that drains through each cell.
    pub area_m2: Raster,
}

/// In m3/s for each cell: what runs off it, and what more it would lose as open water.
pub fn water_balance(site: &Site, height: &Raster, weather: &Weather) -> Result<[Raster; 2]> {
    let (grid, spacing) = (height.grid, site.ladder.spacing(height.grid));
    let (rain, sea_level_c) =
        (site.download_on(&weather.rain, 12, grid)?, site.download_on(&weather.sea_level_c, 12, grid)?);
    let per_mm = (spacing.0[0] * spacing.0[1]) as f32 * FLOW_PER_MM;
    let demand_mm = |cell: usize| {
        let warmth = sea_level_c[cell] - site.params.climate.lapse_c_per_km as f32 * height[cell].max(0.0) / 1000.0;
        (300.0 + 50.0 * warmth).max(100.0)
    };
    // Land evaporates all of a little rain, and no more than the warmth allows of a lot (Pike 1964). Ice caps shed none.
    let runoff = Raster::from_fn(grid, |cell| {
        let (rain, demand) = (rain[cell].max(0.0), demand_mm(cell));
        per_mm
            * rain
            * (1.0 - demand / (rain * rain + demand * demand).sqrt()).max(0.0)
            * smoothstep(-9.0, -3.0, sea_level_c[cell])
    });
    let loss = Raster::from_fn(grid, |cell| per_mm * (1.3 * demand_mm(cell) - rain[cell]) + runoff[cell]);
    Ok([runoff, loss])
}

impl Hydrology {
    /// On generated land, hollows too small for a lake are silted up in `height`.
    pub fn new(plan: &Plan, spacing: Spacing, height: &mut Raster, [runoff, loss]: [Raster; 2]) -> Self {
        let (grid, own_land) = (height.grid, plan.inputs.from.is_some());
        // Generated land slopes to its sea. Any other land may also drain off the map.
        let open_edges = own_land || height.values.iter().all(|&metres| metres > 0.0);
        let mut is_outlet: Vec<_> =
            (0..grid.cells()).map(|cell| height[cell] <= 0.0 || open_edges && inset(grid, cell) == 0).collect();
        let route =
            |is_outlet: &[bool]| Drainage::new(height, spacing, plan.key.named("drainage"), |cell| is_outlet[cell]);
        let mut drainage = route(&is_outlet);
        let lakes = lakes::find(
            height,
            &drainage,
            &drainage.gather(runoff.values.clone()),
            &loss,
            plan.params.lakes.least_cells as usize,
        );
        if lakes.iter().any(|lake| lake.closed) {
            lakes
                .iter()
                .filter(|lake| lake.closed)
                .flat_map(|lake| &lake.cells)
                .for_each(|&cell| is_outlet[cell] = true);
            drainage = route(&is_outlet);
        }
        let mut params = plan.params.rivers.clone();
        if own_land {
            // Surveyed land already shows where its rivers bend.
            params = Rivers { meander: 0.0, ..params };
        } else {
            let mut in_lake = vec![false; grid.cells()];
            lakes.iter().flat_map(|lake| &lake.cells).for_each(|&cell| in_lake[cell] = true);
            drainage.fill(height, |cell| in_lake[cell]);
        }
        let (area_m2, flow) = (drainage.area_m2(spacing), drainage.gather(runoff.values));
        let catchment =
            Catchment { height, spacing, drainage: &drainage, area_m2: &area_m2, flow: &flow, lakes: &lakes };
        let rivers = catchment.rivers(&params, plan.key.named("rivers"));
        Self { lakes, rivers, area_m2: Raster { grid, values: area_m2 } }
    }
}
