//! The fields that each layer of a landscape is read from.

use crate::error::{Result, refuse};
use crate::gpu::Run;
use crate::grid::Region;
use crate::kernels::readback::Readback;
use crate::kernels::resample;
use crate::layer::{AnyLayer, Layer, Samples};
use crate::params::Climate;
use crate::pipeline::{Fields, Quantity};
use crate::stages::fields::*;
use crate::world::life::Settled;
use crate::world::plan::Plan;

/// What the stages must write for `layer`.
pub fn needs(plan: &Plan, layer: AnyLayer) -> Vec<Quantity> {
    match (layer.fixed(), layer.name().strip_prefix(AnyLayer::MASK)) {
        (Some(Layer::Scatter), _) => [vec![LIFE], super::scatter::needs(plan)].concat(),
        (Some(layer), _) => needs_of_fixed(plan, layer).to_vec(),
        (None, Some(name)) => vec![mask(name)],
        (None, None) => vec![material(&layer.name()[AnyLayer::MATERIAL.len()..])],
    }
}

fn needs_of_fixed(plan: &Plan, layer: Layer) -> &'static [Quantity] {
    match layer {
        Layer::Height | Layer::Height16 if plan.setup().kept().is_some() => &[],
        Layer::Height | Layer::Height16 | Layer::Land => &[HEIGHT],
        Layer::Pattern => &[PATTERN],
        Layer::Map => &[PICTURE],
        Layer::Normal => &[NORMAL],
        Layer::Flow => &[FLOW],
        Layer::Water => &[DEPTH],
        Layer::Soil => &[SOIL],
        Layer::Ice if plan.setup().edits.glaciers => &[ICE_DEPTH],
        Layer::Wear | Layer::Deposit => &[CHANGE],
        Layer::Temperature => &[TEMPERATURE],
        Layer::Rain => &[RAIN],
        Layer::Wind => &[WIND_EAST, WIND_SOUTH],
        Layer::Koppen => &[KOPPEN],
        Layer::TemperatureJanuary => &[JANUARY_C],
        Layer::TemperatureJuly => &[JULY_C],
        Layer::RainJanuary => &[JANUARY_RAIN],
        Layer::RainJuly => &[JULY_RAIN],
        Layer::PressureJanuary => &[JANUARY_PRESSURE],
        Layer::PressureJuly => &[JULY_PRESSURE],
        Layer::WindJanuary => &WINDS[0],
        Layer::WindJuly => &WINDS[1],
        Layer::Current => &[CURRENT_EAST, CURRENT_NORTH, HEIGHT],
        Layer::SeaIce => &[SEA_ICE, HEIGHT],
        Layer::Biome => &[ALBEDO],
        Layer::Splat => &[SPLAT],
        Layer::Zones => &[HEIGHT, DEPTH, LIFE],
        Layer::States | Layer::Population => &[HEIGHT, LIFE],
        Layer::Fantasy if plan.is_close_up() => &[RELIEF_WASH, LIFE],
        Layer::Features | Layer::Fantasy | Layer::FantasySvg | Layer::Scatter => &[LIFE],
        Layer::Globe => &[PICTURE, HEIGHT],
        Layer::Ice => &[],
    }
}

/// The samples of a raster layer over `region`.
pub fn read<'s, 'p: 's>(
    run: &Run,
    plan: &Plan,
    fields: &Fields,
    settled: &dyn Fn() -> Result<&'s Settled<'p>>,
    layer: AnyLayer,
    region: Region,
) -> Result<Samples> {
    // A field that circles a wrapped world starts at its cell 0, so `region` lies in one piece in each.
    let read = Readback(run, region);
    let field = |index: usize| fields.field(run, needs(plan, layer)[index]);
    let of_world = |index| resample::sampled(run, field(index)?, region);
    let Some(layer) = layer.fixed() else {
        return if layer.name().starts_with(AnyLayer::MASK) {
            read.weights(field(0)?)
        } else {
            read.bytes::<1>(field(0)?)
        };
    };
    match (layer, plan.setup().kept()) {
        (Layer::Height, Some(map)) => map.window(region).map(Samples::F32),
        (Layer::Height | Layer::Water | Layer::Temperature, _) => read.numbers(field(0)?),
        (Layer::Land, _) => read.mask(field(0)?),
        (Layer::Pattern, _) => read.shares(&of_world(0)?),
        (Layer::Map | Layer::Normal, _) => read.bytes::<3>(field(0)?),
        (Layer::Flow, _) => read.floats(field(0)?),
        (Layer::Wear, _) => read.beyond_zero(field(0)?, -1),
        (Layer::Deposit | Layer::Soil, _) => read.beyond_zero(field(0)?, 1),
        (Layer::Ice, _) if plan.setup().edits.glaciers => read.numbers(field(0)?),
        (Layer::Ice, _) => Ok(Samples::F32(vec![0.0; region.cells()])),
        (Layer::Rain, _) if region.grid.is_sphere() => read.numbers(field(0)?),
        (Layer::TemperatureJanuary | Layer::TemperatureJuly | Layer::RainJanuary | Layer::RainJuly, _) => {
            read.numbers(field(0)?)
        }
        (Layer::PressureJanuary | Layer::PressureJuly, _) => read.numbers(&of_world(0)?),
        (Layer::WindJanuary | Layer::WindJuly, _) => read.vectors([&of_world(0)?, &of_world(1)?], 1.0, [1, 1]),
        (Layer::Current, _) => read.at_sea(read.vectors([&of_world(0)?, &of_world(1)?], 1.0, [1, 1])?, field(2)?),
        (Layer::SeaIce, _) => read.at_sea(read.fractions(&of_world(0)?)?, field(1)?),
        (Layer::Rain, _) => read.beyond_zero(&of_world(0)?, 1),
        (Layer::Biome | Layer::Koppen, _) => read.last_byte(field(0)?),
        (Layer::Splat, _) => read.bytes::<4>(field(0)?),
        (Layer::Zones, _) => settled()?.zones(run, field(0)?, field(1)?, region),
        (Layer::States, _) => settled()?.states(run, field(0)?, region),
        (Layer::Population, _) => settled()?.population(run, field(0)?, region),
        (Layer::Fantasy, _) if plan.is_close_up() => settled()?.close_up(run, field(0)?, region),
        (Layer::Fantasy, _) => settled()?.fantasy(run, region),
        (Layer::Wind, _) => {
            let climate = if region.grid.is_sphere() { &Climate::DEFAULT } else { &plan.params.climate };
            read.vectors([&of_world(0)?, &of_world(1)?], climate.wind_m_per_s.abs() as f32, [1, -1])
        }
        _ => refuse!("`{}` is not a raster of a landscape", layer.name()),
    }
}
