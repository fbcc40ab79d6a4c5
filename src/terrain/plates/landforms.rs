//! What each kind of boundary makes, as profiles across it. Lengths are in radii, and heights in shares of the peaks'.

use super::boundary::{Bearing, Boundary, Crusts};
use crate::terrain::noise::fractal;
use crate::terrain::raster::{lerp, ramp, smoothstep};
use glam::{Vec3, dvec2};

/// The speeds between which plates begin to close, and to part.
const CLOSING: [f32; 2] = [-0.02, 0.35];
const PARTING: [f32; 2] = [0.0, -0.3];
/// A range fades over this length each side of its boundary's end, and a change in the crust over that.
const RANGE_TAPER: f32 = 0.07;
const CRUST_TAPER: f32 = 0.2;
/// Subduction zones bulge toward the sinking plate by up to this, in arcs that meet at cusps.
const SCALLOPS: f32 = 0.05;
/// Hills push every profile to the side by up to this, so that none is a ruled line.
const WANDER: f32 = 0.026;
/// Profiles, each as its middle and its half width.
const TRENCH: [f32; 2] = [0.0, 0.017];
const ISLAND_ARC: [f32; 2] = [0.04, 0.024];
const CORDILLERA: [f32; 2] = [0.062, 0.054];
const BACK_ARC_SEA: [f32; 2] = [0.13, 0.12];
const HINTERLAND: [f32; 2] = [0.14, 0.24];
const FRONT_RANGE: [f32; 2] = [0.018, 0.062];
const FORELAND_BASIN: [f32; 2] = [-0.09, 0.1];
const GRABEN: [f32; 2] = [0.0, 0.017];
const RIFT_SHOULDERS: [f32; 2] = [0.0, 0.11];
const WORN_RANGE: [f32; 2] = [0.0, 0.065];
/// The least and the greatest width of the plateau behind a collision, and behind a cordillera.
const COLLISION_PLATEAU: [f32; 2] = [0.01, 0.27];
const COASTAL_PLATEAU: [f32; 2] = [-0.07, 0.13];
/// The width of a plateau's scarp.
const SCARP: f32 = 0.03;
/// Folds lie this far apart, and are this long.
const FOLDS: [f32; 2] = [0.026, 0.2];
/// The least and greatest half width of an ocean that parting plates have opened.
const OPENED: [f32; 2] = [0.13, 0.28];
/// The share of the boundaries between continents that have only begun to part.
const YOUNG_RIFTS: f32 = 0.5;
/// The floor has sunk to its full depth this far from its ridge.
const OLD_FLOOR: f32 = 0.5;
/// Transform faults cut a ridge into pieces of this length, and move each by up to that.
const FRACTURES: [f32; 2] = [0.07, 0.022];

/// The noise that varies one point.
#[derive(Debug, Clone, Copy, Default)]
pub struct Grain {
    /// The point, pushed about so that boundaries bend, for the present plates and for those of the past.
    pub bent: [Vec3; 2],
    /// The thickness of the crust before plates have their say.
    pub crust: f32,
    /// From 0 to 1, slowly: how high and wide ranges grow, how far the land has been domed up, and how wide the shelf is.
    pub vigour: f32,
    pub swell: f32,
    pub shelf: f32,
    /// From 0 on the cusps between arcs to about 1.
    pub scallop: f32,
    /// From about -1 to 1.
    pub crags: f32,
    pub hills: f32,
    /// Scales the widths of ranges.
    pub breadth: f32,
}

/// The sum of what boundaries do at a point.
#[derive(Debug, Clone, Copy, Default)]
pub struct Landforms {
    /// Added to the thickness of the crust, which decides where continents are.
    pub crust: f32,
    /// Ranges and plateaus, which stand only on thick crust.
    pub orogen: f32,
    /// Each of the rest is a share from 0 to 1.
    pub trench: f32,
    pub arc: f32,
    pub foreland: f32,
    pub graben: f32,
    /// 1 on a mid-ocean ridge, falling with the root of the floor's age.
    pub youth: f32,
}

/// 1 at the middle of a profile, and 0 from its half width on.
fn bell([middle, half_width]: [f32; 2], across: f32) -> f32 {
    let inside = (1.0 - (across - middle) * (across - middle) / (half_width * half_width)).max(0.0);
    inside * inside * inside
}

/// The greater of two heights, with a little of the lesser, so that ranges knot where they meet.
fn joined(first: f32, second: f32) -> f32 {
    first.max(second) + 0.2 * first.min(second)
}

/// About 1, in ridges that run along the boundary and crags that do not.
fn folded(boundary: &Boundary, across: f32, along: f32, grain: &Grain) -> f32 {
    let place = dvec2((across / FOLDS[0]).into(), (along / FOLDS[1]).into());
    (0.8 + 0.4 * fractal(boundary.key, place, 3) + 0.26 * grain.crags + 0.22 * grain.hills).max(0.1)
}

/// 1 on a plateau that begins at `from`. It has none of its `widths` where `vigour` is low.
fn plateau(from: f32, widths: [f32; 2], across: f32, vigour: f32) -> f32 {
    let width = lerp(widths[0], widths[1], vigour);
    smoothstep(from - SCARP, from + SCARP / 2.0, across)
        * smoothstep(SCARP, -SCARP, across - from - width)
        * smoothstep(0.0, 0.06, width)
}

impl Landforms {
    /// Adds what a boundary of the present plates makes.
    pub(super) fn add(&mut self, boundary: &Boundary, at: &Bearing, grain: &Grain) {
        let (closing, parting) = (ramp(CLOSING, at.closing), ramp(PARTING, at.closing));
        let wander = if closing > 0.0 && boundary.crusts != Crusts::Continental { WANDER / 2.0 } else { WANDER };
        let at = &at.moved(wander * grain.hills);
        if closing > 0.0 && boundary.crusts == Crusts::Continental {
            self.collide(boundary, at, closing, grain);
        } else if closing > 0.0 {
            self.subduct(boundary, at, closing, grain);
        }
        if parting > 0.0 && boundary.crusts == Crusts::Continental && boundary.key.unit() < YOUNG_RIFTS {
            self.rift(at, parting, grain);
        } else if parting > 0.0 {
            self.spread(boundary, at, parting);
        }
    }

    /// Adds what is left of a range of an earlier age.
    pub(super) fn add_worn(&mut self, boundary: &Boundary, at: &Bearing, grain: &Grain) {
        const HEIGHT: [f32; 2] = [0.1, 0.32];
        let share = ramp(CLOSING, at.closing) * at.within(RANGE_TAPER) * bell(WORN_RANGE, at.across);
        if share > 0.0 {
            let height = lerp(HEIGHT[0], HEIGHT[1], boundary.key.unit()) * (1.2 - 0.6 * grain.vigour);
            self.orogen = joined(self.orogen, height * share * folded(boundary, at.across, at.along, grain));
        }
    }

    /// Two continents: a front range with a basin before it, and a plateau and lesser ranges behind.
    fn collide(&mut self, boundary: &Boundary, at: &Bearing, closing: f32, grain: &Grain) {
        let (across, share) = (at.across - SCALLOPS * (0.3 - grain.scallop) / 2.0, closing * at.within(RANGE_TAPER));
        self.crust += 0.4 * closing * at.within(CRUST_TAPER) * bell([0.05, 0.4], across);
        self.foreland = self.foreland.max(share * bell(FORELAND_BASIN, across));
        let across = across / grain.breadth;
        let ranges = bell(FRONT_RANGE, across) * (0.4 + 0.42 * grain.vigour)
            + 0.3 * bell(HINTERLAND, across) * (0.75 + 0.4 * grain.vigour);
        if share * ranges > 0.0 {
            let folds = folded(boundary, across, at.along, grain);
            let table =
                plateau(FRONT_RANGE[0], COLLISION_PLATEAU, across, grain.vigour * share) * (0.42 + 0.24 * folds);
            self.orogen = joined(self.orogen, share * joined(ranges * folds, table));
        }
    }

    /// Sea floor sinking under a plate: a trench, and behind it a cordillera or an arc of islands.
    fn subduct(&mut self, boundary: &Boundary, at: &Bearing, closing: f32, grain: &Grain) {
        let (across, share) = (at.across - SCALLOPS * (0.3 - grain.scallop), closing * at.within(RANGE_TAPER));
        let (broad, ashore) = (closing * at.within(CRUST_TAPER), smoothstep(0.008, 0.04, across));
        // Where the sinking plate rolls back, a sea opens behind the arc.
        let rolled_back = if boundary.crusts == Crusts::Mixed { smoothstep(0.32, 0.08, grain.vigour) } else { 1.0 };
        let behind =
            0.4 * (1.0 - rolled_back) * bell([0.0, 0.45], across) - 0.35 * rolled_back * bell(BACK_ARC_SEA, across);
        self.crust += broad * lerp(-0.55 * bell([0.0, 0.45], across), behind, ashore);
        self.trench = self.trench.max(share * bell(TRENCH, across));
        self.arc = self.arc.max(share * bell([ISLAND_ARC[0], ISLAND_ARC[1] * grain.breadth], across));
        let across = ISLAND_ARC[0] + (across - ISLAND_ARC[0]) / grain.breadth;
        let ranges = bell(CORDILLERA, across) * (0.32 + 0.46 * grain.vigour)
            + 0.3 * ashore * bell(HINTERLAND, across) * grain.vigour;
        if share * ranges > 0.0 {
            let folds = folded(boundary, across, at.along, grain);
            let table = plateau(CORDILLERA[0], COASTAL_PLATEAU, across, grain.vigour * share) * (0.24 + 0.27 * folds);
            self.orogen = joined(self.orogen, share * joined(ranges * folds, table));
        }
    }

    /// A continent that has begun to part: a graben between raised shoulders.
    fn rift(&mut self, at: &Bearing, parting: f32, grain: &Grain) {
        let share = parting * at.within(RANGE_TAPER);
        // It opens in a chain of basins.
        let graben = share * bell(GRABEN, at.across) * smoothstep(-0.3, 0.3, grain.crags + grain.hills);
        self.crust -= 0.4 * share * (1.0 - grain.vigour) * bell([0.0, 0.045], at.across);
        self.graben = self.graben.max(graben);
        let shoulders =
            share * bell(RIFT_SHOULDERS, at.across) * (0.1 + 0.25 * grain.vigour) * (1.0 + 0.4 * grain.crags);
        self.orogen = joined(self.orogen, shoulders * (1.0 - 0.6 * graben));
    }

    /// An ocean that has opened, with its ridge down the middle and matching coasts on both sides.
    fn spread(&mut self, boundary: &Boundary, at: &Bearing, parting: f32) {
        let opened = lerp(OPENED[0], OPENED[1], boundary.key.named("opened").unit());
        self.crust -= 0.7 * parting * at.within(CRUST_TAPER) * smoothstep(1.3 * opened, 0.3 * opened, at.across.abs());
        let piece = boundary.key.at((at.along / FRACTURES[0] + 1000.0) as u64);
        let age = ((at.across + FRACTURES[1] * piece.signed() as f32).abs() / OLD_FLOOR).min(1.0);
        let taper = RANGE_TAPER + age * (OLD_FLOOR - RANGE_TAPER) / 2.0;
        self.youth = self.youth.max(parting * at.within(taper) * (1.0 - age.sqrt()));
    }
}
