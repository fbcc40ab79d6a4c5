//! The trees and other things that stand on a close-up.

use std::collections::BTreeMap;

use glam::DVec2;

use crate::kernels::cover::{BIOMES, CROWN_M};
use crate::layer::{AnyLayer, Layer, Samples};
use crate::random::Key;
use crate::recipe::Model;
use crate::world::World;
use crate::world::plan::Plan;

/// On wider cells, a tree is too small to draw. The map shows single crowns from the same width.
const MAX_CELL_M: f64 = CROWN_M / 2.0;
/// A wider tree is a symbol on a map, which stands for a whole wood.
const MAX_TREE_WIDTH_M: f64 = 40.0;
/// More of one sort are thinned evenly.
const MAX_OF_A_SORT: usize = 60_000;
/// The material under the woods that the map shows.
const WOODS: &str = "material-forest_floor";
/// The biomes in which the trees that stand in for those woods are conifers.
const COLD_BIOMES: [&str; 3] = ["boreal forest", "tundra", "cold desert"];
/// A stand-in strays from the middle of its square by up to this share of the side.
const STRAY: f64 = 0.45;

/// By kind and species, as `scatter.csv` has them: each one's column, row, height in metres and width in metres.
pub type Things = BTreeMap<String, Vec<[f32; 4]>>;

/// The layers that [`of`] reads, besides the heights. None if `plan` is too coarse for things.
pub fn needs(plan: &Plan) -> Vec<AnyLayer> {
    if plan.model != Model::Landscape || plan.grid.is_sphere() || plan.spacing.mean_m() >= MAX_CELL_M {
        return Vec::new();
    }
    let scatter = crate::world::landscape::scatter::check(plan).ok().map(|()| Layer::Scatter.into());
    plan.named_layers().into_iter().filter(|layer| layer.name() == WOODS).chain(scatter).collect()
}

/// The rows of its `scatter`. Where those have no trees of a true size, some stand in for the woods on its map.
pub fn of(world: &World, plan: &Plan) -> Things {
    let (Some(Samples::F32(heights)), mut things) = (world.layer(Layer::Height), Things::new()) else {
        return Things::new();
    };
    let size = DVec2::from(world.size().map(f64::from));
    let index = |at: DVec2| {
        (at.cmpge(DVec2::ZERO) & at.cmplt(size)).all().then(|| at.y as usize * size.x as usize + at.x as usize)
    };
    let mut add = |sort: &str, at: DVec2, width_m: f64| {
        if let Some(index) = index(at) {
            things.entry(sort.into()).or_default().push([at.x as f32, at.y as f32, heights[index], width_m as f32]);
        }
    };
    let corner = DVec2::from(plan.georef.place(plan.window.origin.map(f64::from)));
    let table = String::from_utf8_lossy(world.document(Layer::Scatter).unwrap_or_default());
    let mut has_trees = false;
    for (sort, place, width_m) in table.lines().filter_map(row).filter(is_true_size) {
        has_trees |= sort.starts_with("tree,");
        add(sort, (place - corner) / DVec2::from(plan.georef.step), width_m);
    }
    let ground = world.named_layer(WOODS).zip(world.layer(Layer::Biome)).filter(|_| !has_trees);
    if let Some((Samples::U8(woods), Samples::U8(biomes))) = ground {
        for (at, key) in squares(plan) {
            let stands = |&index: &usize| key.named("chance").share() * 255.0 < f64::from(woods[index]);
            let Some(index) = index(at).filter(stands) else { continue };
            let is_cold = BIOMES.get(usize::from(biomes[index])).is_some_and(|biome| COLD_BIOMES.contains(biome));
            add(if is_cold { "tree,pine" } else { "tree,oak" }, at, CROWN_M * (0.7 + 0.6 * key.named("width").share()));
        }
    }
    for all in things.values_mut() {
        *all = all.iter().copied().step_by(all.len().div_ceil(MAX_OF_A_SORT)).collect();
    }
    things
}

/// The sort, place and width in a line of `scatter.csv`. None for the heading and for towns, which end in a name.
fn row(line: &str) -> Option<(&str, DVec2, f64)> {
    let ["", _turn, width_m, _height, y, x, sort] = Vec::from_iter(line.rsplitn(7, ','))[..] else { return None };
    Some((sort, DVec2::new(x.parse().ok()?, y.parse().ok()?), width_m.parse().ok()?))
}

fn is_true_size(&(sort, _, width_m): &(&str, DVec2, f64)) -> bool {
    !sort.starts_with("mountain,") && (!sort.starts_with("tree,") || width_m <= MAX_TREE_WIDTH_M)
}

/// A place in each square that a crown takes, in cells of the window. It is the same in every window and at every size.
fn squares(plan: &Plan) -> impl Iterator<Item = (DVec2, Key)> {
    let side = CROWN_M / DVec2::from(plan.spacing.0);
    let [start, end] = plan.window.corners();
    let ([first, last], key) = ([start, end].map(|corner| (corner / side).as_uvec2()), plan.key.named(WOODS));
    (first.y..=last.y).flat_map(move |y| (first.x..=last.x).map(move |x| (x, y))).map(move |(x, y)| {
        let key = key.at(x.into()).at(y.into());
        ((DVec2::new(x.into(), y.into()) + 0.5 + STRAY * key.signed_pair()) * side - start, key)
    })
}
