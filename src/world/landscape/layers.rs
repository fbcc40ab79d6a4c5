//! The fields that each layer of a landscape is read from.

use crate::error::{Result, refuse};
use crate::gpu::Run;
use crate::grid::Region;
use crate::kernels::paint::plain;
use crate::kernels::reading::{Reading, Side};
use crate::kernels::resample;
use crate::layer::{AnyLayer, Layer};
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
) -> Result<Reading> {
    let field = |index: usize| fields.field(run, needs(plan, layer)[index]);
    let of_world = |index| resample::sampled(run, field(index)?, region);
    let Some(layer) = layer.fixed() else {
        return Ok(if layer.name().starts_with(AnyLayer::MASK) {
            Reading::weights(field(0)?)
        } else {
            Reading::bytes(field(0)?)
        });
    };
    Ok(match (layer, plan.setup().kept()) {
        (Layer::Height, Some(map)) => Reading::floats(&run.upload(region, bytemuck::cast_slice(&map.window(region)?))?),
        (Layer::Height | Layer::Water | Layer::Temperature, _) => Reading::numbers(field(0)?),
        (Layer::Land, _) => Reading::mask(field(0)?),
        (Layer::Pattern, _) => Reading::shares(&of_world(0)?),
        (Layer::Map | Layer::Normal, _) => Reading::bytes(field(0)?),
        (Layer::Flow, _) => Reading::floats(field(0)?),
        (Layer::Wear, _) => Reading::beyond_zero(field(0)?, -1),
        (Layer::Deposit | Layer::Soil, _) => Reading::beyond_zero(field(0)?, 1),
        (Layer::Ice, _) if plan.setup().edits.glaciers => Reading::numbers(field(0)?),
        (Layer::Ice, _) => Reading::numbers(&plain(run, [0; 4])?),
        (Layer::Rain, _) if region.grid.is_sphere() => Reading::numbers(field(0)?),
        (Layer::TemperatureJanuary | Layer::TemperatureJuly | Layer::RainJanuary | Layer::RainJuly, _) => {
            Reading::numbers(field(0)?)
        }
        (Layer::PressureJanuary | Layer::PressureJuly, _) => Reading::numbers(&of_world(0)?),
        (Layer::WindJanuary | Layer::WindJuly, _) => Reading::vectors([of_world(0)?, of_world(1)?], 1.0, [1, 1]),
        (Layer::Current, _) => Reading::vectors([of_world(0)?, of_world(1)?], 1.0, [1, 1]).on_one_side(
            run,
            field(2)?,
            Side::Sea,
            region,
        )?,
        (Layer::SeaIce, _) => Reading::fractions(&of_world(0)?).on_one_side(run, field(1)?, Side::Sea, region)?,
        (Layer::Rain, _) => Reading::beyond_zero(&of_world(0)?, 1),
        (Layer::Biome | Layer::Koppen, _) => Reading::last_byte(field(0)?),
        (Layer::Splat, _) => Reading::bytes(field(0)?),
        (Layer::Zones, _) => settled()?.zones(run, field(0)?, field(1)?, region)?,
        (Layer::States, _) => settled()?.states(run, field(0)?, region)?,
        (Layer::Population, _) => settled()?.population(run, field(0)?, region)?,
        (Layer::Fantasy, _) if plan.is_close_up() => settled()?.close_up(run, field(0)?, region)?,
        (Layer::Fantasy, _) => settled()?.fantasy(run, region)?,
        (Layer::Wind, _) => {
            let climate = if region.grid.is_sphere() { &Climate::DEFAULT } else { &plan.params.climate };
            Reading::vectors([of_world(0)?, of_world(1)?], climate.wind_m_per_s.abs() as f32, [1, -1])
        }
        _ => refuse!("`{}` is not a raster of a landscape", layer.name()),
    })
}
