//! The fields that each layer of a landscape is read from.

use crate::error::{Result, refuse};
use crate::gpu::Run;
use crate::grid::Region;
use crate::kernels::readback::Readback;
use crate::kernels::resample;
use crate::layer::{AnyLayer, Layer, Samples};
use crate::pipeline::{Fields, Quantity};
use crate::stages::fields::*;
use crate::units::METRE;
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
        (Layer::Rain, _) => read.beyond_zero(&of_world(0)?, 1),
        (Layer::Biome, _) => read.last_byte(field(0)?),
        (Layer::Splat, _) => read.bytes::<4>(field(0)?),
        (Layer::Zones, _) => settled()?.zones(run, field(0)?, field(1)?, region),
        (Layer::States, _) => settled()?.states(run, field(0)?, region),
        (Layer::Population, _) => settled()?.population(run, field(0)?, region),
        (Layer::Fantasy, _) if plan.is_close_up() => settled()?.close_up(run, field(0)?, region),
        (Layer::Fantasy, _) => settled()?.fantasy(run, region),
        (Layer::Wind, _) => {
            let (east, south) = (run.download(&of_world(0)?)?, run.download(&of_world(1)?)?);
            let speed = plan.params.climate.wind_m_per_s.abs() as f32 / METRE;
            let wind = east.iter().zip(&south).flat_map(|(&east, &south)| [east as f32 * speed, -south as f32 * speed]);
            Ok(Samples::F32(wind.collect()))
        }
        _ => refuse!("`{}` is not a raster of a landscape", layer.name()),
    }
}
