//! Limestone that water has dissolved down to its water table. Towers are what is left between the joints.

use glam::DVec2;

use super::{PERVIOUS, earlier_hollows, length_m, map_edge, noise};
use crate::error::Result;
use crate::line::heading;
use crate::params::schema::table;
use crate::pipeline::{Access, Ladder, Phase, Stage, StageContext};
use crate::random::Key;
use crate::stages::fields::{HEIGHT, MAP_EDGE, POROUS, SETTLED};
use crate::terrain::map_edge::MapEdge;
use crate::terrain::raster::{Raster, lerp, ramp};
use crate::terrain::shape::Plane;
use crate::terrain::stamps::{Stamp, press};
use crate::units::Spacing;

table! {
    /// Dissolves the land down to a plain at the level of its rivers. Towers stand on it, and crowd into cones between
    /// dry hollows far from the rivers.
    karst: Karst {
        /// The distance between towers, in metres. Without it, 280.
        spacing_m: Option<f64> = None, 1.0..=100_000.0;
        /// The height of the tallest, against that distance.
        height: f64 = 0.65, 0.0..=2.0;
        /// About the share of the land that is still hills.
        hills: f64 = 0.5, 0.0..=1.0;
        /// Sinkholes for each tower's share of the ground.
        sinkholes: f64 = 0.7, 0.0..=4.0;
    }
}

const USUAL_SPACING_M: f64 = 280.0;
const MIN_CELLS: f64 = 8.0;
/// A stream sets the water table if it drains a square of so many spacings.
const RIVER_SPACINGS: f64 = 6.0;
/// The share of its height above the water table that the plain keeps.
const PLAIN_RELIEF: f32 = 0.1;
/// In spacings: the massifs, the flutes of a tower's wall, and the distances from a river at which hills begin and are whole.
const MASSIFS: f64 = 15.0;
const FLUTES: f64 = 0.6;
const RIVERSIDE: [f32; 2] = [0.45, 0.8];
/// Nearer than this, a river has cut away the foot of any tower, which would dam it.
const GORGE: [f32; 2] = [0.1, 0.35];
/// The chance of a tower on the open plain, and the share of the greatest height that the floor of a massif has.
const LONE_CHANCE: f32 = 0.14;
const PEDESTAL: f32 = 0.6;
/// In spacings: the radii of towers, and of sinkholes. Then a sinkhole's depth in its radii.
const TOWER_RADII: [f32; 2] = [0.2, 0.62];
const SINKHOLE_RADII: [f32; 2] = [0.06, 0.22];
const SINKHOLE_DEPTH: f32 = 0.5;
/// A hill falls as its radius to a power: that of a lone tower, and that of a cone among others.
const BLUNTNESS: [f32; 2] = [2.2, 1.45];
/// How far towers are drawn out along the joints, and the radii and the share of the height that their scree takes.
const STRETCH: f32 = 0.42;
const APRON: (f32, f32) = (1.45, 0.13);

struct Tower {
    height_m: f32,
    radius_m: f32,
    bluntness: f32,
    /// A vector along its joints, whose length says how far it is drawn out.
    joint: glam::Vec2,
}

/// One random place in each square `side_m` wide, with a key of its own.
fn scattered(plane: Plane, side_m: f64, key: Key) -> impl Iterator<Item = (DVec2, Key)> {
    let squares =
        crate::grid::Grid::new((plane.size_m / side_m).round().max(DVec2::ONE).as_uvec2().into(), plane.grid.edges);
    let squares = Plane { grid: squares, ..plane };
    let place = move |square: usize, key: Key| {
        (squares.centre(square) + 0.42 * squares.cell_m() * key.signed_pair(), key.named("own"))
    };
    (0..squares.grid.cells()).map(move |square| place(square, key.at(square as u64)))
}

/// The height of the river that each cell drains to, and 1 wherever there is no river or sea.
fn water_table(ground: &Raster, plane: Plane, edge: &MapEdge, river_m2: f32, key: Key) -> [Raster; 2] {
    let spacing = plane.spacing();
    let drainage = edge.drainage(ground, spacing, key);
    let (area_m2, mut table) = (edge.area_m2(&drainage, plane.grid, spacing), ground.map(|metres| metres.max(0.0)));
    drainage
        .upstream()
        .filter(|link| area_m2[link.0] < river_m2)
        .for_each(|(cell, receiver)| table[cell] = table[receiver]);
    [table, Raster::from_fn(plane.grid, |cell| f32::from(area_m2[cell] < river_m2 && ground[cell] > 0.0))]
}

impl Karst {
    fn spacing_m(&self, ladder: &Ladder) -> Result<f64> {
        length_m("spacing_m", self.spacing_m, USUAL_SPACING_M, MIN_CELLS, ladder)
    }

    /// How far the towers rise. `massif` is 1 where they crowd, and `room` is 0 where there can be none.
    fn towers(&self, plane: Plane, spacing_m: f32, [massif, room, flutes]: [&Raster; 3], key: Key) -> Raster {
        let tower = |(at, own): (DVec2, Key)| {
            let (crowding, size) = (plane.at(massif, at), own.at(0).unit());
            let radius_m = spacing_m * lerp(TOWER_RADII[0], TOWER_RADII[1], size) * (0.85 + 0.6 * crowding * crowding);
            let tower = Tower {
                height_m: self.height as f32 * spacing_m * (0.2 + 0.55 * size + 0.25 * own.at(1).unit()),
                radius_m,
                bluntness: lerp(BLUNTNESS[0], BLUNTNESS[1], crowding * own.at(2).unit().sqrt()),
                joint: heading(key.share() + 0.1 * own.at(3).signed()).as_vec2() * STRETCH * own.at(4).unit(),
            };
            let stands = own.unit() < plane.at(room, at) * lerp(LONE_CHANCE, 1.0, crowding);
            stands.then(|| Stamp::disc(at, 2.0 * APRON.0 * radius_m, tower))
        };
        let (towers, mut rise) =
            (Vec::from_iter(scattered(plane, spacing_m.into(), key).filter_map(tower)), room.map(|_| 0.0));
        press(plane, &mut rise.values, &towers, |Stamp { own, ends, .. }, touch, fourth| {
            let offset_m = touch.offset_m - own.joint * own.joint.normalize_or_zero().dot(touch.offset_m);
            // Flutes run down a wall, so their noise changes little on the way.
            let plain = offset_m.length() / own.radius_m;
            let flute = plane.at(flutes, ends[0] + (offset_m / (0.8 + 0.7 * plain)).as_dvec2());
            let out = (plain + (0.1 + 0.2 * plain) * flute.clamp(-1.0, 1.0)).max(0.0);
            if out < APRON.0 {
                let wall = if out < 1.0 { 1.0 - libm::powf(out, own.bluntness) } else { 0.0 };
                // A sum of fourth powers rounds the saddle between two.
                let height_m = own.height_m * lerp(wall, ramp([APRON.0, 0.6], out), APRON.1);
                *fourth += (height_m * height_m) * (height_m * height_m);
            }
        });
        rise.map(|fourth| fourth.sqrt().sqrt())
    }

    /// How deep the sinkholes are.
    fn sinkholes(&self, plane: Plane, spacing_m: f32, [room, flutes]: [&Raster; 2], key: Key) -> Raster {
        let sinkhole = |(at, own): (DVec2, Key)| {
            let drawn = own.at(0).unit();
            let radius_m = spacing_m * lerp(SINKHOLE_RADII[0], SINKHOLE_RADII[1], drawn * drawn * drawn);
            (4.0 * own.unit() < self.sinkholes as f32 * plane.at(room, at)).then(|| Stamp::disc(at, 1.3 * radius_m, ()))
        };
        let (all, mut depth) =
            (Vec::from_iter(scattered(plane, f64::from(spacing_m) / 2.0, key).filter_map(sinkhole)), room.map(|_| 0.0));
        press(plane, &mut depth.values, &all, |stamp, touch, depth_m| {
            let out = 1.3 * touch.away_m / stamp.radius_m * (1.0 + 0.2 * flutes[touch.cell].clamp(-1.0, 1.0));
            *depth_m = depth_m.max(SINKHOLE_DEPTH * stamp.radius_m / 1.3 * (1.0 - out * out).max(0.0));
        });
        depth
    }
}

impl Stage for Karst {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).reads(&[MAP_EDGE]).may_read(&[SETTLED]).adds_to(&[POROUS]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (before, plane, edge) = (context.raster(HEIGHT)?, context.ladder.world_plane(), map_edge(context)?);
        let (spacing_m, key, share) = (self.spacing_m(context.ladder)?, context.key("karst"), context.share()?);
        let (cells, river_m2) =
            ((spacing_m / context.spacing.mean_m()) as f32, (RIVER_SPACINGS * spacing_m).powi(2) as f32);
        let [table, dry] = context.on_host(|| water_table(before, plane, &edge, river_m2, key))?;
        let inland = context.download(&context.distance(&dry)?, crate::units::DISTANCE_BITS)?.map(|own| own / cells);
        let (massifs, flutes) =
            (noise(context, "massifs", MASSIFS * spacing_m, 3)?, noise(context, "flutes", FLUTES * spacing_m, 3)?);
        let is_earlier = earlier_hollows(context)?;
        let (height, porous) = context.on_host(|| {
            let room =
                Raster::from_fn(plane.grid, |cell| ramp(RIVERSIDE, inland[cell]) * ramp([0.5, 0.9], share[cell]));
            let massif = Raster::from_fn(plane.grid, |cell| {
                ramp([0.6, 1.7], 0.9 * massifs[cell] + 2.0 * self.hills as f32 + 0.15 * inland[cell].min(3.0) - 0.1)
            });
            let towers = self.towers(plane, spacing_m as f32, [&massif, &room, &flutes], key.named("towers"));
            let holes = self.sinkholes(plane, spacing_m as f32, [&room, &flutes], key.named("sinkholes"));
            let pedestal = Raster::from_fn(plane.grid, |cell| massif[cell].powi(2) * ramp([1.0, 3.0], inland[cell]));
            let level = table.blurred(cells / 2.0);
            let hills = Raster::from_fn(plane.grid, |cell| {
                ramp(GORGE, inland[cell]) * towers[cell] + PEDESTAL * (self.height * spacing_m) as f32 * pedestal[cell]
            });
            let height = Raster::from_fn(plane.grid, |cell| {
                let plain_m = lerp(level[cell], before[cell], PLAIN_RELIEF).min(before[cell]);
                let hole_m = holes[cell] * ramp([0.15, 0.02], towers[cell] / spacing_m as f32);
                if before[cell] > 0.0 { (plain_m + hills[cell] - hole_m).max(0.2 * plain_m) } else { before[cell] }
            });
            let porous = Raster::from_fn(plane.grid, |cell| {
                PERVIOUS * f32::from(hills[cell] > 0.01 * spacing_m as f32 || holes[cell] > 0.0)
            });
            (edge.silted(height, plane.spacing(), key, |cell| porous[cell] > 0.0 || is_earlier(cell)), porous)
        })?;
        context.put_joined(POROUS, porous, f32::max)?;
        context.put(HEIGHT, height)
    }

    fn check(&self, ladder: &Ladder, _: Phase) -> Result<()> {
        super::check_flat(ladder).and_then(|()| self.spacing_m(ladder).map(drop))
    }
}
