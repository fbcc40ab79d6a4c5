//! Where trees, bushes and boulders stand: where the world puts them, and between those wherever its biomes have woods.
//! They make way for houses.

use glam::{DVec2, IVec2};

use super::blocks::Block;
use super::cover::Cover;
use super::fit::Fit;
use super::houses;
use super::plot::{Area, Plot, dice, middle, noise};
use super::relief::Relief;
use super::shapes::{Form, MAX_RADIUS, Shape, Species};
use crate::export::features::Things;
use crate::random::Key;

/// Woods offer one place in each square of this side, which is not on its last rows.
const SPACING: i32 = 6;
const SLACK: u32 = 4;
/// They keep this far from a tree that the world placed.
const CLEARANCE: i32 = 3;
/// The radii of their trees, and of boulders.
const CROWNS: [f32; 2] = [2.2, 3.6];
const BOULDERS: [f32; 2] = [0.5, 1.7];
/// The share of places on stony ground with a boulder, unless the world has placed its own.
const STREWN: f32 = 0.06;
/// A wider tree is a map's symbol for a wood.
const MAX_TREE_M: f64 = 40.0;
/// In larger blocks, single things would stand on one another.
const MAX_BLOCK_M: f64 = 2.0;

pub struct Woods {
    /// The world's own things.
    placed: Vec<Shape>,
    /// Discs in which the woods are of one species.
    stands: Vec<(DVec2, f64, Species)>,
    has_boulders: bool,
    key: Key,
}

/// What a row of `scatter.csv` is built as.
fn form(kind: &str, species: &str) -> Form {
    let is = |words: &[&str]| words.iter().any(|word| kind.contains(word) || species.contains(word));
    match Species::named(species).or(Species::named(kind)) {
        _ if is(&["rock", "stone", "boulder"]) => Form::Boulder,
        Some(species) => Form::Tree(species),
        None if is(&["tree"]) => Form::Tree(Species::Oak),
        None if is(&["fern"]) => Form::Plant(Block::Fern),
        None if is(&["grass", "reed"]) => Form::Plant(Block::Grass),
        None if is(&["flower", "poppy"]) => Form::Plant(Block::Poppy),
        None => Form::Bush,
    }
}

impl Woods {
    pub fn new(fit: &Fit, things: &Things, key: Key) -> Self {
        let (mut placed, mut stands) = (Vec::new(), Vec::new());
        for ((kind, species), things) in things {
            let form = form(kind, species);
            for thing in things {
                let (place, radius) = (fit.place(thing.at), thing.width_m / fit.across_m / 2.0);
                let least = if matches!(form, Form::Tree(_)) { CROWNS[0] } else { BOULDERS[0] };
                if thing.width_m <= MAX_TREE_M && fit.across_m <= MAX_BLOCK_M {
                    let (at, radius) = (place.floor().as_ivec2(), (radius as f32).clamp(least, MAX_RADIUS as f32));
                    placed.push(Shape { form, at, radius, key: dice(key, at) });
                } else if let Form::Tree(species) = form
                    // On the map an oak is any tree that is none of the others, so the biome knows better.
                    && species != Species::Oak
                {
                    stands.push((place, radius, species));
                }
            }
        }
        Self { has_boulders: placed.iter().any(|shape| shape.form == Form::Boulder), placed, stands, key }
    }

    /// All that stands in `area`, in an order that does not depend on the area.
    pub fn shapes(&self, area: Area, reliefs: &Plot<Relief>, covers: &Plot<Cover>) -> Vec<Shape> {
        let can_stand = |shape: &Shape| {
            let (cover, near) = (&covers[shape.at], || Area::around(shape.at, 1).places());
            let has_footing = match shape.form {
                Form::Boulder => shape.area().places().all(|at| !reliefs[at].is_wet() && !covers[at].cleared),
                Form::Plant(_) => cover.depth > 0 && cover.top.is_fertile() && cover.plant != Block::SnowLayer,
                _ => cover.depth > 0 && cover.top.is_fertile() && near().all(|at| !reliefs[at].is_wet()),
            };
            has_footing && !cover.cleared && !reliefs[shape.at].is_wet()
        };
        let near = area.grown(CLEARANCE);
        let mut shapes: Vec<_> =
            self.placed.iter().copied().filter(|own| near.holds(own.at) && can_stand(own)).collect();
        let mut taken = Plot::filled(near, false);
        for shape in shapes.iter().filter(|shape| !matches!(shape.form, Form::Plant(_))) {
            Area::around(shape.at, CLEARANCE).within(near).places().for_each(|at| taken[at] = true);
        }
        let mut stands = Plot::filled(area, None);
        for &(place, radius, species) in &self.stands {
            let disc = Area::along([place; 2], radius).within(area).places();
            disc.filter(|&at| middle(at).distance(place) <= radius).for_each(|at| stands[at] = Some(species));
        }
        let [sites, patches] = ["sites", "patches"].map(|name| self.key.named(name));
        let wild = area.grown(SPACING).squares(SPACING).places().filter_map(|square| {
            let key = dice(sites, square);
            // Each row is shifted, or the squares would show as aisles.
            let shift = IVec2::new((square.y * 4).rem_euclid(SPACING) - SPACING, 0);
            let at = square * SPACING + shift + IVec2::from([0, 1].map(|axis| (key.at(axis).bits() % SLACK) as i32));
            let (habitat, size) = (reliefs[at].habitat, key.named("size").unit());
            let (form, [least, most]) = match key.unit() {
                pick if 1.0 - pick < STREWN && covers[at].stony && !self.has_boulders => (Form::Boulder, BOULDERS),
                pick if pick < habitat.wooded => {
                    let own = habitat.species[usize::from(noise(patches, at, 40) + 0.3 * size > 0.85)];
                    (Form::Tree(stands[at].filter(|_| key.named("stand").unit() < 0.7).unwrap_or(own)), CROWNS)
                }
                _ => return None,
            };
            (area.holds(at) && !taken[at]).then_some(Shape { form, at, radius: least + (most - least) * size, key })
        });
        shapes.extend(wild.filter(can_stand));
        let houses = houses::sites(area.grown(2 * MAX_RADIUS), reliefs, self.key.named("houses"));
        shapes.retain(|shape| houses.iter().all(|house| house.area().within(shape.area()).size().min_element() == 0));
        [shapes, houses].concat()
    }
}
