//! The things that stand on an exported terrain, and plain models for them. A model is 1 wide, and stands on its origin.

use glam::dvec3;

use super::cut::Cut;
use super::features::{self, Feature, Things};
use super::job::Job;
use crate::error::Result;
use crate::formats::glb::{Glb, Material, Mesh, unit};
use crate::line::heading;
use crate::random::Key;

/// A wider tree is a symbol that stands for a wood.
const MAX_TREE_M: f64 = 30.0;
/// The width that such a one is given.
const TRUE_TREE_M: f64 = 10.0;
/// The species of the world's own trees.
const TREES: [&str; 4] = ["oak", "pine", "autumn", "mystic"];

/// What stands on a terrain.
#[derive(Default)]
pub struct Standing {
    pub groups: Things,
    /// Whether the world's own trees were too wide to be real ones.
    pub symbols: bool,
}

/// The things that stand within the outer vertices of `grid`, with trees at a true size.
pub fn standing(job: &Job, features: &[Feature], grid: Cut) -> Result<Standing> {
    let (mut groups, mut symbols) = (features::things(job, features)?, false);
    for ((kind, species), group) in &mut groups {
        let widest_m = group.iter().map(|thing| thing.width_m).fold(0.0, f64::max);
        if kind == "tree" && TREES.contains(&species.as_str()) && widest_m > MAX_TREE_M {
            group.iter_mut().for_each(|tree| tree.width_m *= TRUE_TREE_M / widest_m);
            symbols = true;
        }
        group.retain(|thing| grid.onto(thing.at) == thing.at);
    }
    groups.retain(|_, group| !group.is_empty());
    if symbols {
        job.note(format!(
            "this world's trees are map symbols that each stand for a wood, so each becomes one tree of up to \
             {TRUE_TREE_M} m; a [[scatter]] entry of kind \"tree\" plants whole woods"
        ));
    }
    Ok(Standing { groups, symbols })
}

/// A shape turned on a lathe: its foot, its sides, how far its corners stray, and the radius and height of each ring.
struct Turned([f64; 3], u32, f64, &'static [[f64; 2]]);

impl Turned {
    /// A ring with no radius is one vertex.
    fn add_to(&self, mesh: &mut Mesh, key: Key) {
        let (&Self(foot, sides, stray, rings), mut below) = (self, None);
        for (ring, &[radius, height]) in (0u32..).zip(rings) {
            let (first, count) = (mesh.positions.len() as u32, if radius > 0.0 { sides } else { 1 });
            mesh.positions.extend((0..count).map(|side| {
                let (way, key) = (
                    heading((f64::from(side) - f64::from(ring) / 2.0) / f64::from(sides)),
                    key.at(ring.into()).at(side.into()),
                );
                let out = way * radius * (1.0 + stray * key.signed());
                let at = dvec3(out.x, height + radius * stray * key.at(0).signed(), out.y) + glam::DVec3::from(foot);
                at.to_array().map(|part| part as f32)
            }));
            if let Some((lower, lower_count)) = below.replace((first, count)) {
                for side in 0..sides {
                    let ([a, b], [c, d]) = (
                        [side, side + 1].map(|at| lower + at % lower_count),
                        [side, side + 1].map(|at| first + at % count),
                    );
                    mesh.triangles
                        .extend([[a, c, d], [a, d, b]].into_iter().filter(|[a, b, c]| a != b && b != c && a != c));
                }
            }
        }
    }
}

const TRUNK: &[Turned] = &[Turned([0.0; 3], 5, 0.0, &[[0.06, -0.15], [0.03, 0.6]])];
const BOUGH: &[[f64; 2]] = &[[0.0, 0.0], [0.26, 0.14], [0.22, 0.38], [0.0, 0.48]];
const CROWN: &[Turned] = &[
    Turned([0.0, 0.5, 0.0], 6, 0.18, &[[0.0, 0.0], [0.36, 0.2], [0.36, 0.5], [0.19, 0.74], [0.0, 0.8]]),
    Turned([0.25, 0.42, 0.05], 5, 0.2, BOUGH),
    Turned([-0.16, 0.48, 0.21], 5, 0.2, BOUGH),
    Turned([-0.12, 0.38, -0.23], 5, 0.2, BOUGH),
];
const CONES: &[Turned] = &[
    Turned([0.0, 0.3, 0.0], 7, 0.14, &[[0.0, 0.1], [0.46, 0.0], [0.0, 0.95]]),
    Turned([0.0, 0.75, 0.0], 6, 0.14, &[[0.0, 0.1], [0.35, 0.0], [0.0, 0.8]]),
    Turned([0.0, 1.2, 0.0], 5, 0.14, &[[0.0, 0.1], [0.23, 0.0], [0.0, 0.7]]),
];
const LUMP: &[Turned] = &[Turned([0.0; 3], 6, 0.25, &[[0.0, -0.3], [0.48, -0.02], [0.36, 0.34], [0.0, 0.46]])];

/// For far away, with 8 triangles and 5.
const ROUGH_CROWN: &[Turned] = &[Turned([0.0; 3], 4, 0.1, &[[0.0, 0.1], [0.58, 0.85], [0.0, 1.35]])];
const ROUGH_CONE: &[Turned] = &[Turned([0.0; 3], 5, 0.1, &[[0.48, 0.25], [0.0, 1.9]])];

/// The name of the model for a kind and a species.
pub fn name(kind: &str, species: &str) -> &'static str {
    match kind {
        "tree" => TREES.into_iter().find(|known| *known == species).unwrap_or(TREES[0]),
        "rock" => "rock",
        _ => "bush",
    }
}

/// Adds the materials of the model with that [`name`], and gives its parts.
pub fn parts(glb: &mut Glb, name: &'static str, is_rough: bool) -> Vec<(Mesh, usize)> {
    let (crown, cones) = if is_rough { (ROUGH_CROWN, ROUGH_CONE) } else { (CROWN, CONES) };
    let (shapes, colour) = match name {
        "oak" => (crown, [0.055, 0.125, 0.03]),
        "pine" => (cones, [0.025, 0.075, 0.035]),
        "autumn" => (crown, [0.2, 0.125, 0.025]),
        "mystic" => (crown, [0.05, 0.12, 0.075]),
        "rock" => (LUMP, [0.2, 0.19, 0.17]),
        _ => (LUMP, [0.07, 0.14, 0.035]),
    };
    let trunk = (TREES.contains(&name) && !is_rough).then_some(("bark", TRUNK, [0.09, 0.06, 0.035]));
    let part = |(name, shapes, [red, green, blue]): (&'static str, &[Turned], [f64; 3])| {
        let mut mesh = Mesh::default();
        (0..).zip(shapes).for_each(|(index, shape)| shape.add_to(&mut mesh, Key::new(index)));
        mesh.normals = mesh.summed_normals().into_iter().map(|sum| unit(sum).map(|part| part as f32)).collect();
        (mesh, glb.material(Material { name, colour: [red, green, blue, 1.0], roughness: 1.0, texture: None }))
    };
    [(name, shapes, colour)].into_iter().chain(trunk).map(part).collect()
}
