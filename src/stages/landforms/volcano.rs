//! A volcano: a cone that rivers have gullied, with its crater, side cones, lava flows and ash.

use glam::DVec2;

use super::{PERVIOUS, earlier_hollows, length_m, map_edge, noise};
use crate::error::{Result, refuse};
use crate::line::heading;
use crate::params::schema::{Form, table};
use crate::params::settings::Places;
use crate::pipeline::{Access, Ladder, Phase, Stage, StageContext};
use crate::random::Key;
use crate::stages::fields::{ASH, BEDDED, HEIGHT, LAVA, MAP_EDGE, POROUS, SETTLED};
use crate::terrain::cinder_cone::CinderCone;
use crate::terrain::edifice::{Crater, Edifice};
use crate::terrain::lava::Flow;
use crate::terrain::raster::{Raster, lerp, ramp};
use crate::terrain::shape::{Plane, on_map};
use crate::units::Spacing;

table! {
    /// Builds a volcano, with a crater, side cones, lava flows and ash.
    volcano: Volcano {
        /// Its middle. Without it, the seed picks a place on land, in the stage's mask and away from higher ground.
        at: Option<Places> = None, Form::Point;
        /// From the foot on one side to the foot on the other, in metres. Without it, 14,000.
        width_m: Option<f64> = None, 1.0..=2_000_000.0;
        /// Height of the crater's rim above the sea, in metres. Without it, about an eighth of its width above the ground.
        height_m: Option<f64> = None, 1.0..=12_000.0;
        /// The width of the crater, as a share of the volcano's. From about 0.15 it is a caldera. Without it, the seed picks.
        crater: Option<f64> = None, 0.0..=0.5;
        /// How far one side of the crater has collapsed. Without it, the seed picks.
        breach: Option<f64> = None, 0.0..=1.0;
        /// From 0, a smooth cone, to 1, a stump that rivers have cut up.
        age: f64 = 0.3, 0.0..=1.0;
        /// Lava flows from the summit and the flanks.
        flows: u32 = 9, 0..=64;
        /// Cinder cones along a rift through it. Every other one has a flow of its own.
        cones: u32 = 8, 0..=64;
        /// How far its ash has spread.
        ash: f64 = 0.5, 0.0..=1.0;
        /// Which way, in degrees clockwise from north. Without it, the seed picks.
        ash_toward_deg: Option<f64> = None, 0.0..=360.0;
    }
}

const USUAL_WIDTH_M: f64 = 14_000.0;
const MIN_CELLS: f64 = 24.0;
/// What the seed picks from: the height in widths, up to that many metres, and the crater's share.
const HEIGHTS: ([f32; 2], f32) = ([0.105, 0.135], 5000.0);
const CRATERS: [f32; 2] = [0.045, 0.12];
/// The share of the volcanoes that are breached.
const BREACHED: f32 = 0.35;
/// The places that are tried for one.
const SITES: u64 = 12;
/// In radii of the volcano: how far out side cones stand, and their radius.
const CONE_DISTANCES: [f32; 2] = [0.35, 0.95];
const CONE_RADII: [f32; 2] = [0.016, 0.06];
/// How far one strays from the rift, in turns.
const RIFT_SPREAD: f64 = 0.09;
/// What cinders leave in the field of lava.
const CINDERS: f32 = 0.55;
/// In radii: how far out flows begin, their lengths and their widths. Then their thickness, in widths.
const VENT_DISTANCES: [f32; 2] = [0.0, 0.3];
const FLOW_LENGTHS: [f32; 2] = [0.3, 0.8];
const FLOW_WIDTHS: [f32; 2] = [0.05, 0.11];
const FLOW_THICKNESS: f32 = 0.05;
/// In radii: how far the most ash lies round the vent, and down the wind.
const ASH_REACH: [f64; 2] = [0.9, 2.6];
/// Under so many metres of it, strata are hidden, and under so many they show.
const BURIAL_M: [f32; 2] = [20.0, 2.0];

/// A number between two, which `key` picks for a purpose.
fn pick([least, most]: [f32; 2], key: Key, purpose: &str) -> f32 {
    lerp(least, most, key.named(purpose).unit())
}

impl Volcano {
    fn radius_m(&self, ladder: &Ladder) -> Result<f64> {
        Ok(length_m("width_m", self.width_m, USUAL_WIDTH_M, MIN_CELLS, ladder)? / 2.0)
    }

    /// Of some random places, the best. The ground round it counts, so that it keeps off an earlier volcano.
    fn site(&self, context: &StageContext, radius_m: f64) -> Result<DVec2> {
        let (plane, ground, share) = (context.ladder.world_plane(), context.raster(HEIGHT)?, context.share()?);
        if self.at.is_some() {
            return Ok(on_map("at", self.at.as_ref(), plane.size_m)?[0]);
        }
        let free_m = (plane.size_m / 2.0 - 0.9 * radius_m).max(0.2 * plane.size_m);
        let place = |number| plane.size_m / 2.0 + free_m * context.key("site").at(number).signed_pair();
        let merit = |at: DVec2| {
            let around = (0..8).map(|way| at + 0.5 * radius_m * heading(f64::from(way) / 8.0)).chain([at]);
            let own = |at| (plane.at(&share, at), plane.at(ground, at));
            around
                .map(own)
                .map(|(share, ground_m)| share * f32::from(ground_m > 0.0) - ground_m.abs() / radius_m as f32)
                .sum::<f32>()
        };
        let tries = if context.mask.get().is_some() { 50 * SITES } else { SITES };
        Ok((0..tries).map(place).max_by(|&a, &b| merit(a).total_cmp(&merit(b))).unwrap_or_default())
    }

    fn edifice(&self, context: &StageContext) -> Result<Edifice> {
        let (key, radius_m) = (context.key("volcano"), self.radius_m(context.ladder)?);
        let at = self.site(context, radius_m)?;
        let ground_m = context.ladder.world_plane().at(context.raster(HEIGHT)?, at);
        let usual_m = ground_m.max(0.0) + (2.0 * radius_m as f32 * pick(HEIGHTS.0, key, "height")).min(HEIGHTS.1);
        let summit_m = self.height_m.map_or(usual_m, |metres| metres as f32);
        if summit_m <= ground_m {
            refuse!("`height_m` is {summit_m}, but the ground there is already {ground_m:.0} m high");
        }
        let breach = ramp([1.0 - BREACHED, 1.0 - BREACHED / 2.0], key.named("breach").unit());
        let crater = Crater {
            share: self.crater.map_or(pick(CRATERS, key, "crater"), |share| share as f32),
            breach: self.breach.map_or(breach, |share| share as f32),
            toward: heading(key.named("toward").share()),
        };
        Ok(Edifice { at, radius_m, summit_m, crater, age: self.age as f32, key })
    }

    fn cones(&self, &Edifice { at, radius_m, key, .. }: &Edifice) -> Vec<CinderCone> {
        let cone = |number: u32| {
            let own = key.named("cones").at(number.into());
            let turns = key.named("rift").share() + f64::from(number % 3 / 2) / 2.0 + RIFT_SPREAD * own.signed();
            let away_m = radius_m * f64::from(pick(CONE_DISTANCES, own, "distance"));
            CinderCone { at: at + away_m * heading(turns), radius_m: radius_m as f32 * pick(CONE_RADII, own, "radius") }
        };
        (0..self.cones).map(cone).collect()
    }

    /// The oldest first.
    fn flows(&self, edifice: &Edifice, cones: &[CinderCone], plane: Plane) -> Vec<Flow> {
        let Edifice { at, radius_m, key, .. } = *edifice;
        let on_flank = |number: u32| {
            let key = key.named("vents").at(number.into());
            let share = 1.1 * edifice.crater.share + pick(VENT_DISTANCES, key, "distance");
            (at + radius_m * f64::from(share) * heading(key.share()), 1.0)
        };
        let vents = cones.iter().step_by(2).map(|cone| (cone.at, 0.4)).chain((0..self.flows).map(on_flank));
        let flow = |((vent, size), number): ((DVec2, f64), u64)| {
            let key = key.named("flows").at(number);
            let width_m =
                (radius_m * f64::from(pick(FLOW_WIDTHS, key, "width"))).max(4.0 * plane.cell_m().max_element());
            Flow {
                vent,
                length_m: size * radius_m * f64::from(pick(FLOW_LENGTHS, key, "length")),
                width_m,
                thickness_m: FLOW_THICKNESS * width_m.min(1500.0) as f32,
                freshness: 0.5 + 0.5 * key.unit().powi(2) * (1.0 - self.age as f32).sqrt(),
                key,
            }
        };
        let mut flows: Vec<_> = vents.zip(0..).map(flow).collect();
        flows.sort_by(|a, b| a.freshness.total_cmp(&b.freshness));
        flows
    }

    /// It thins away from the vent, most slowly down the wind.
    fn ash(&self, &Edifice { at, radius_m, key, .. }: &Edifice, plane: Plane) -> Raster {
        let way = heading(self.ash_toward_deg.map_or(key.named("ash").share(), |degrees| (90.0 - degrees) / 360.0));
        let [round_m, far_m] = ASH_REACH.map(|reach| (reach * self.ash * radius_m).max(1e-3));
        Raster::from_fn(plane.grid, |cell| {
            let offset = plane.offset(at, plane.centre(cell));
            let along = way.dot(offset) / if way.dot(offset) > 0.0 { far_m } else { round_m };
            ramp([1.5, 0.4], DVec2::new(along, way.perp_dot(offset) / round_m).length() as f32)
        })
    }
}

impl Stage for Volcano {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0)
            .reads(&[MAP_EDGE])
            .may_read(&[SETTLED])
            .adds_to(&[LAVA, ASH, POROUS, BEDDED])
            .on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (edifice, plane, before) = (self.edifice(context)?, context.ladder.world_plane(), context.raster(HEIGHT)?);
        let clinker = noise(context, "clinker", (0.025 * edifice.radius_m).max(4.0 * context.spacing.mean_m()), 3)?;
        let (edge, is_earlier, spacing) = (map_edge(context)?, earlier_hollows(context)?, context.spacing);
        let (height, lava, ash, porous) = context.on_host(|| {
            let (mut height, cones) = (edifice.built(plane, before), self.cones(&edifice));
            let (mut lava, mut ash) = (height.map(|_| 0.0), self.ash(&edifice, plane));
            self.flows(&edifice, &cones, plane)
                .iter()
                .for_each(|flow| flow.erupt(plane, &mut height, &mut lava, &clinker));
            let mut porous = Raster::from_fn(plane.grid, |cell| {
                PERVIOUS * f32::from(lava[cell] > 0.0 || edifice.is_crater(plane, cell))
            });
            for cell in cones.iter().flat_map(|cone| cone.pile(plane, &mut height, &clinker, edifice.key)) {
                (lava[cell], ash[cell], porous[cell]) = (CINDERS, 1.0, PERVIOUS);
            }
            // Its own debris fills the valleys that it has dammed.
            let is_kept = |cell: usize| porous[cell] > 0.0 || is_earlier(cell);
            (edge.silted(height, spacing, edifice.key, is_kept), lava, ash, porous)
        })?;
        let exposed = Raster::from_fn(plane.grid, |cell| ramp(BURIAL_M, height[cell] - before[cell]));
        let bedded = context.raster_if_any(BEDDED)?;
        context
            .put(BEDDED, Raster::from_fn(plane.grid, |cell| bedded.map_or(0.0, |share| share[cell] * exposed[cell])))?;
        context.put_joined(LAVA, lava, f32::max)?;
        context.put_joined(ASH, ash, f32::max)?;
        context.put_joined(POROUS, porous, f32::max)?;
        context.put(HEIGHT, height)
    }

    fn check(&self, ladder: &Ladder, _: Phase) -> Result<()> {
        self.at.iter().try_for_each(|at| on_map("at", Some(at), ladder.map_m).map(drop))?;
        self.radius_m(ladder).map(drop)
    }
}
