//! The built-in stages of a landscape, in order. Those named as a table take their parameters from it.

use std::sync::{Arc, LazyLock};

use super::drawn::{drawing, outlets};
use super::landforms::{mantle, outcrop};
use super::map_reader::InputMap;
use super::operators::talus::Talus;
use super::outline::Drawn;
use super::rungs::*;
use super::sphere::{self, hills, margins, sea_level, tectonics, valley_floors};
use super::works::{clearings, found_roads, survey};
use super::*;
use crate::formats::HeightMap;
use crate::grid::{Edges, Grid};
use crate::kernels::cover::Tint;
use crate::life::Settings;
use crate::params::materials::MATERIALS;
use crate::params::{Detail, Method, Outline, Params, Rivers};
use crate::pipeline::Phase::{self, Base, Finish, Rung, World};
use crate::pipeline::{Listed, Stage};
use crate::units::Spacing;

/// In each phase, the built-in stage that a recipe's operators usually stand before.
pub const USUAL_PLACES: [(Phase, &str); 3] = [(World, "lakes"), (Rung, "talus"), (Finish, "roads")];

/// The user's own land.
#[derive(Clone, Copy, Default)]
pub struct Inputs<'a> {
    /// Heights to keep.
    pub from: Option<&'a HeightMap>,
    /// A mask to grow land in.
    pub coast: Option<&'a HeightMap>,
}

/// What the list depends on, besides the tables.
#[derive(Clone, Copy)]
pub struct Setup<'a> {
    pub inputs: Inputs<'a>,
    pub output: Grid,
    pub edits: Edits,
}

/// What a recipe's entries do.
#[derive(Clone, Copy, Default)]
pub struct Edits {
    /// Whether they change the heights in the world phase, and in the finish.
    pub world: bool,
    pub finish: bool,
    /// Whether they draw any land or water, and any town.
    pub landforms: bool,
    pub towns: bool,
    /// Whether any leaves rock or a deposit that shows, and any ice.
    pub outcrop: bool,
    pub glaciers: bool,
    /// Whether there are pads or graded roads.
    pub paved: bool,
    pub tints: [Tint; MATERIALS.len()],
}

/// What the list depends on in the grids that it will run on.
#[derive(Clone, Copy)]
pub struct Grids {
    /// The one that detail starts from.
    pub base: Grid,
    /// The width of the cells of the world grid or of a finer map, and of the last rung's if there is one.
    pub base_spacing: Spacing,
    pub finest: Spacing,
    pub has_rungs: bool,
    /// The cells of the last rung, if it is not also the first.
    pub last_of_several: Option<Spacing>,
    /// Whether detail starts from the world grid, and not from a finer map.
    pub starts_on_world: bool,
}

impl<'a> Setup<'a> {
    /// The map whose heights are the output's, cell for cell.
    pub fn kept(&self) -> Option<&'a HeightMap> {
        self.inputs.from.filter(|map| map.size() == self.output.size && !self.edits.world && !self.edits.finish)
    }
}

/// A built-in stage at its place.
pub fn stage<'a>(phase: Phase, name: &'static str, enabled: bool, stage: impl Stage + 'a) -> Listed<'a> {
    Listed { name: name.into(), kind: name, phase, enabled, added: false, stage: Arc::new(stage) }
}

/// `listed`, or else another stage in its place.
fn either<'a>(is_own: bool, listed: Listed<'a>, other: impl Stage + 'a) -> Listed<'a> {
    if is_own { listed } else { Listed { stage: Arc::new(other), ..listed } }
}

/// Every built-in stage. Those that do not apply to this recipe and input are not enabled.
#[rustfmt::skip]
pub fn built_in<'a>(params: &Params, setup: Setup<'a>, grids: Grids) -> Vec<Listed<'a>> {
    let Params { ising, plates, coast, noise, heat, stream_power: relief, droplets, lakes, climate, detail, shade, .. } = params;
    let (map, mask, kept) = (setup.inputs.from.map(InputMap), setup.inputs.coast.map(InputMap), setup.kept().map(InputMap));
    let (grown, painted, has_plates) = (map.is_none(), mask.is_some(), coast.outline == Outline::Plates);
    let (on_sphere, sea_level_m) = (params.is_sphere(), params.planet.sea_level_m);
    let flat = grown && !on_sphere;
    let inland = flat && !painted && coast.outline == Outline::None;
    let (Edits { landforms, paved, tints, .. }, head_m2) = (setup.edits, relief.head_m2);
    let (inflow_km2, gullies) = (if flat { params.rivers.inflow_km2 } else { 0.0 }, streams::Streams { gullies: detail.gullies, head_m2 });
    let (is_drawn, mut settings) = (landforms || setup.edits.towns, Settings::from(params));
    settings.by_place = landforms || inland;
    let (output, roughness, lapse_c_per_km, exaggeration) = (setup.output, coast.roughness, climate.lapse_c_per_km, shade.exaggeration);
    let (drawn, land_fraction) = match coast.outline {
        Outline::Plates => (Drawn::Plates { ice_cap: plates.ice_cap }, Some(plates.land_fraction)),
        Outline::Mainland => (Drawn::Mainland, Some(ising.land_fraction)),
        _ => (Drawn::Ising { coarsest: ising.coarsest, border: ising.border }, ising.steer.then_some(ising.land_fraction)),
    };
    let land_fraction = land_fraction.filter(|_| !painted);
    // Surveyed land already shows where its rivers bend.
    let rivers = Rivers { meander: if grown { params.rivers.meander } else { 0.0 }, inflow_km2, silt: 0.0, ..params.rivers.clone() };
    let (rains, by_water) = (droplets.per_cell > 0.0 && !on_sphere, detail.method == Method::Streams);
    let (streams, channel_m) = (by_water && grids.has_rungs, params.rivers.channel_m);
    let slipping = Detail::DEFAULT.soil_slope / detail.soil_slope;
    let widening = by_water.then_some(params.rivers.width_m / channel_m);
    let channels = river_tables::Channels { output, widening, trickles: streams && !grown, fitted: streams && grids.starts_on_world };
    let seeds = stream_seeds::StreamSeeds { gullies: detail.gullies, surveyed: !grown, head_m2, has_streams: grids.starts_on_world };
    let floors = valley_floors::ValleyFloors { roughness: detail.roughness, base: grids.base_spacing };
    let share = hills::hidden_octaves(grids.finest) / hills::hidden_octaves(grids.base_spacing);
    let (has_hills, unresolved) = (on_sphere && kept.is_none(), hills::Unresolved { share, max_hills_m: floors.max_hills_m() });

    vec![
        stage(World, "input_map", !grown, input_map::MapOnWorld(map)),
        either(coast.outline != Outline::Mainland, stage(World, "ising", flat && !has_plates && !painted && !inland, ising::Ising(ising.clone())), mainland::Mainland(ising.land_fraction)),
        stage(World, "painted_outline", painted, painted_outline::PaintedOutline { mask, roughness }),
        either(!on_sphere, stage(World, "plates", grown && (has_plates || on_sphere), plates::Plates(plates.clone())), tectonics::Tectonics::new(params, painted)),
        either(!inland, stage(World, "outline", flat && !painted, outline::Outline { drawn, roughness, land_fraction, drowning: coast.drowning }), inland::Gaps(coast.gaps)),
        stage(World, "map_edge", true, map_edge::Edge { is_open: inland || !grown, is_mainland: !on_sphere && coast.outline == Outline::Mainland, inflow_km2 }),
        stage(World, "noise", flat, swell::Swell(noise.clone())),
        stage(World, "heat", flat, suppression::Suppression(heat.clone())),
        stage(World, "uplift", flat, uplift::Uplift::new(noise.frequency, has_plates, relief)),
        either(!on_sphere, stage(World, "stream_power", grown, stream_power::StreamPower { params: relief.clone(), gap: if inland { inland::GAP_RADIUS } else { f32::MAX } }), sphere::valleys::Valleys(relief.age)),
        stage(World, "sphere_sea_level", on_sphere && sea_level_m != 0.0, sea_level::SeaLevel(sea_level_m)),
        stage(World, "shelf", flat && !inland, shelf::Shelf),
        either(!inland, stage(World, "coast", flat, coast::Coast::new(coast, land_fraction, painted)), inland::Upland(coast.base_m)),
        stage(World, "alluvium", flat, alluvium::Alluvium { strength: relief.alluvium }),
        stage(World, "droplets", grown && rains, droplets.clone()),
        stage(World, "keep_shore", flat, keep_shore::KeepShore),
        stage(World, "lakes", flat, lakes::Lakes { basins: lakes.basins }),
        stage(World, "drawing", is_drawn, drawing::Drawing),
        stage(World, "outlets", landforms, outlets::Outlets),
        either(!on_sphere, stage(World, "climate", true, climate::Climate(climate.clone())), seasons::Seasons::new(params)),
        stage(World, "valley_floors", on_sphere, floors),
        stage(World, "sphere_margins", on_sphere, margins::Margins(grids.base_spacing)),
        stage(World, "rivers", true, rivers::Rivers { params: rivers, min_lake_cells: lakes.least_cells, playas: lakes.playas, lapse_c_per_km, surveyed: !grown, drawn: landforms }),
        stage(World, "courses", true, courses::Courses(by_water.then(|| Rivers { inflow_km2, silt: 0.0, ..params.rivers.clone() }))),
        stage(World, "stream_seeds", streams, seeds),
        stage(World, "gray_scott", true, pattern::Pattern(params.gray_scott.clone())),
        stage(World, "river_tables", true, river_tables::RiverTables { channels, kept }),
        stage(World, "lake_levels", true, lake_levels::LakeLevels),
        stage(World, "waterside", true, waterside::Waterside),
        stage(World, "sky", true, light::Light { sun: None, exaggeration }),
        stage(World, "sun", true, light::Light { sun: Some([shade.azimuth, shade.altitude]), exaggeration }),
        stage(World, "towns", true, towns::Towns { settings, on_sphere, lapse_c_per_km, drawn: is_drawn }),
        stage(World, "survey", setup.edits.finish, survey::Survey),
        stage(World, "clearings", paved, clearings::Clearings),
        stage(World, "extremes", true, extremes::Extremes),

        stage(Base, "ground", true, ground::Ground { output: (!streams).then_some(output), map, edited: setup.edits.world || has_hills }),
        stage(Base, "mantle_off", streams, mantle::Stripped),
        stage(Base, "soil", streams, soil::Soil { grown, slipping }),
        stage(Base, "streams", streams, gullies),

        stage(Rung, "crests", by_water, crests::Crests::OfGround(head_m2)),
        stage(Rung, "mantle_crests", by_water, crests::Crests::OfMantle),
        stage(Rung, "sphere_hills", has_hills, hills::Octave(grids.base_spacing)),
        either(by_water, stage(Rung, "detail", true, weathering::Weathering { roughness: detail.roughness, base: grids.base, slipping }), gullies::Gullies([detail.gullies, detail.roughness])),
        stage(Rung, "strata_steps", by_water, ledges::Ledges),
        stage(Rung, "plains", by_water, plains::Plains(detail.roughness)),
        either(by_water, stage(Rung, "droplets", rains, runoff::Runoff { params: droplets.clone(), spared: grids.last_of_several }), droplets.clone()),
        either(by_water, stage(Rung, "talus", true, creep::Creep { talus_slope: detail.talus_slope, head_m2 }), Talus { slope: detail.talus_slope, steps: 1 }),
        stage(Rung, "valleys", by_water, valleys::Valleys),
        stage(Rung, "streams", by_water, gullies),

        stage(Finish, "sphere_hills", has_hills, unresolved),
        stage(Finish, "soil", !streams, soil::Soil { grown, slipping }),
        stage(Finish, "mantle_on", true, mantle::Mantle),
        stage(Finish, "before_finish", setup.edits.finish, before_finish::BeforeFinish),
        stage(Finish, found_roads::NAME, params.roads.graded, found_roads::FoundRoads { width_m: params.roads.width_m, max_grade: params.roads.max_grade }),
        stage(Finish, "river_beds", true, river_beds::RiverBeds { channels, channel_m: streams.then_some(channel_m), carve: kept.is_none(), follows: setup.edits.finish, paved }),
        stage(Finish, "flow", streams, flow::Flow),
        stage(Finish, "temperature", !on_sphere, temperature::Temperature(lapse_c_per_km)),
        stage(Finish, "mottle", true, mottle::Mottle),
        stage(Finish, "local_climate", on_sphere, local_climate::LocalClimate(lapse_c_per_km)),
        stage(Finish, "outcrops", true, outcrop::Outcrop),
        stage(Finish, "cover", true, cover::Cover { output, detailed: streams.then(|| shade.clone()), paved, outcrop: setup.edits.outcrop, slipping, tints }),
        stage(Finish, "shade", true, shade::Shade { params: shade.clone(), silt: params.rivers.silt }),
        stage(Finish, "normals", true, normals::Normals),
        stage(Finish, "relief_wash", true, relief_wash::ReliefWash),
    ]
}

/// The name and phase of each built-in stage, in order. One name may stand in two phases.
pub static PLACES: LazyLock<Vec<(&str, Phase)>> = LazyLock::new(|| {
    let setup = Setup { inputs: Inputs::default(), output: Grid::new([1, 1], Edges::Clamp), edits: Edits::default() };
    let unit = Spacing::square(1.0);
    built_in(
        &Params::default(),
        setup,
        Grids {
            base: setup.output,
            base_spacing: unit,
            finest: unit,
            has_rungs: false,
            last_of_several: None,
            starts_on_world: true,
        },
    )
    .iter()
    .map(|listed| (listed.kind, listed.phase))
    .collect()
});
