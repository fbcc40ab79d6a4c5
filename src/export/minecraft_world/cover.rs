//! What each column is covered with: its soil, sand, gravel, clay or snow, and the small plant on that.

use glam::IVec2;

use super::blocks::Block::{self, *};
use super::habitat::{self, Habitat};
use super::land::Land;
use super::layers::Filter;
use super::plot::{Area, Plot, SIDES, dice, noise};
use super::relief::Relief;
use super::roads::Way;
use crate::error::Result;
use crate::random::Key;

/// The blocks of soil on level ground where the world does not say, and the most where it does.
const USUAL_SOIL: i32 = 4;
const MAX_SOIL: i32 = 12;
/// The depth in blocks down to which a bed may be sand or clay, and in which seagrass grows.
const SHALLOW: i32 = 7;
const SEAGRASS: std::ops::Range<i32> = 2..20;
/// The shares of a shallow bed with seagrass, and of a bank with sugar cane.
const WEEDY: f32 = 0.15;
const REEDY: f32 = 0.03;
/// Bare soil this near to water is like its bed.
const BANK: i32 = 4;
/// The ids of `zones` that are a town's districts.
const DISTRICTS: std::ops::RangeInclusive<f32> = 1.0..=4.0;
/// Each meadow has one of these in place of its dandelions.
const FLOWERS: [Block; 4] = [Dandelion, Poppy, Daisy, Cornflower];

#[derive(Debug, Clone, Copy)]
pub struct Cover {
    /// The top block, unless `depth` is 0.
    pub top: Block,
    pub under: Block,
    /// The blocks that lie on the rock.
    pub depth: i32,
    /// What stands on it, which may be air.
    pub plant: Block,
    /// Whether it is kept clear of trees.
    pub cleared: bool,
    /// Whether rock is near the surface, so that boulders lie about.
    pub stony: bool,
}

/// The random numbers of a column.
struct Luck {
    dice: Key,
    /// From 0 to 1, in small ragged patches, and in broad ones.
    fine: f32,
    broad: f32,
}

/// The top block of dry ground, from the weights of `splat`. Stone stands for the rock, whichever it is.
fn dry_top(habitat: &Habitat, splat: Option<[f32; 4]>, luck: &Luck) -> Block {
    let Some([_, plants, rock, snow]) = splat.map(|weights| weights.map(|weight| weight / 255.0)) else {
        return habitat.usual;
    };
    match luck.fine {
        pick if pick < snow => Snow,
        pick if pick < snow + rock => Stone,
        _ if habitat.is(&habitat::BEACH) => Sand,
        pick if pick < snow + rock + plants => Turf,
        // The world's wet cells have no plants, but most of one is the bank of a narrower stream.
        _ if habitat.is(&habitat::RIVER) && luck.broad < 0.7 => Turf,
        _ => habitat.bare,
    }
}

fn bed(relief: &Relief, luck: &Luck) -> Block {
    let is_shallow = relief.water - relief.ground < SHALLOW;
    match luck.broad {
        pick if is_shallow && pick < 0.22 => Clay,
        pick if is_shallow && (pick < 0.5 || relief.habitat.is(&habitat::SEA)) => Sand,
        _ => Gravel,
    }
}

fn paving(way: Way, natural: Block, luck: &Luck) -> Block {
    match (way, luck.dice.named("paving").unit()) {
        (Way::Street, pick) if pick < 0.7 => Cobblestone,
        (Way::Street, _) => Andesite,
        (_, pick) if pick < 0.12 || natural == Snow => Gravel,
        _ => Path,
    }
}

/// What grows on `top`. The game would drop any plant that is on the wrong ground.
fn plant(reliefs: &Plot<Relief>, at: IVec2, top: Block, luck: &Luck, meadows: Key) -> Block {
    let (own, mut pick) = (&reliefs[at], luck.dice.named("plant").unit());
    if own.is_wet() {
        return if pick < WEEDY && SEAGRASS.contains(&(own.water - own.ground)) { Seagrass } else { Air };
    }
    if own.way != Way::None || !(top.is_fertile() || top.is_sand()) {
        return Air;
    }
    let beside = SIDES.map(|side| &reliefs[at + side]);
    if pick < REEDY && beside.iter().any(|other| other.water == own.ground && other.way == Way::None) {
        return SugarCane;
    }
    let found = own.habitat.plants.iter().find(|(_, share)| {
        pick -= share * 2.0 * luck.broad;
        pick < 0.0
    });
    match found.map_or(Air, |found| found.0) {
        // Nothing may touch a cactus, not even another.
        Cactus
            if top.is_sand()
                && (at.x + at.y) % 2 == 0
                && beside.iter().all(|other| other.ground <= own.ground && !other.is_wet()) =>
        {
            Cactus
        }
        Cactus => Air,
        DeadBush => DeadBush,
        _ if !top.is_fertile() => Air,
        Dandelion => FLOWERS[(noise(meadows, at, 24) * 8.0) as usize % FLOWERS.len()],
        other => other,
    }
}

pub fn lay(land: &Land, reliefs: &Plot<Relief>) -> Result<Plot<Cover>> {
    let (layers, area) = (&land.layers, reliefs.area);
    let splat = layers.sample_any::<4>(&layers.splat, area, Filter::Linear)?;
    let soil = layers.sample_any::<1>(&layers.soil, area, Filter::Linear)?;
    let ice = layers.sample_any::<1>(&layers.ice, area, Filter::Linear)?;
    let zones = layers.sample_any::<1>(&layers.zones, area, Filter::Nearest)?;
    let materials =
        layers.materials.iter().map(|(layer, block)| Ok((layers.sample::<1>(layer, area, Filter::Linear)?, *block)));
    let materials = materials.collect::<Result<Vec<_>>>()?;
    let [key, fine, broad, meadows] = ["cover", "fine", "broad", "meadows"].map(|name| land.key.named(name));
    Ok(Plot::from_fn(area, |at| {
        let (relief, dice) = (&reliefs[at], dice(key, at));
        let luck = Luck { dice, fine: 0.1 + 0.6 * noise(fine, at, 4) + 0.2 * dice.unit(), broad: noise(broad, at, 9) };
        let on_map = land.fit.map.holds(at);
        let follows_map = land.beyond.share(at) < luck.fine;
        let weights = splat.as_ref().map(|splat| splat[at]).filter(|_| follows_map);
        let drop = SIDES.iter().map(|&side| relief.ground - reliefs[at + side].ground).max().unwrap_or(0);
        let mut depth = match &soil {
            // A metre is a block here even where the land is scaled, so that there is soil to dig.
            Some(soil) => (soil[at][0].round() as i32).clamp(1, MAX_SOIL),
            None => (USUAL_SOIL - drop).clamp(1, USUAL_SOIL),
        };
        let mut top = if relief.is_wet() { bed(relief, &luck) } else { dry_top(relief.habitat, weights, &luck) };
        if !relief.is_wet() && top == relief.habitat.bare && !relief.habitat.is(&habitat::BEACH) {
            let is_bank = top == CoarseDirt && Area::around(at, BANK).places().any(|at| reliefs[at].is_wet());
            top = if is_bank {
                bed(relief, &luck)
            } else {
                land.rock.weathered(at, relief.ground, luck.broad).unwrap_or(top)
            };
        }
        let mut pick = 255.0 * luck.fine;
        let material = materials.iter().find(|(weights, _)| {
            pick -= weights[at][0];
            pick < 0.0
        });
        top = material.filter(|_| follows_map && !relief.is_wet()).map_or(top, |material| material.1);
        let (mut under, mut plant) = (top.subsoil(), plant(reliefs, at, top, &luck, meadows));
        let ice_blocks = ice.as_ref().map_or(0, |ice| (f64::from(ice[at][0]) / land.fit.up_m).round() as i32);
        if !relief.is_wet() && relief.way.is_paved() {
            (top, under) = (paving(relief.way, top, &luck), Dirt);
        } else if !relief.is_wet() && on_map && ice_blocks > 0 {
            (top, under, depth, plant) = (if luck.broad < 0.7 { Snow } else { PackedIce }, PackedIce, ice_blocks, Air);
        } else if top == Turf && weights.is_some_and(|weights| weights[3] / 255.0 > luck.fine / 2.0) {
            (top, plant) = (SnowyTurf, SnowLayer);
        }
        Cover {
            top,
            under,
            depth: if top == Stone { 0 } else { depth },
            plant,
            cleared: relief.way != Way::None
                || on_map && zones.as_ref().is_some_and(|ids| DISTRICTS.contains(&ids[at][0])),
            stony: weights.is_some_and(|weights| weights[2] > 0.0) || drop > 1,
        }
    }))
}
