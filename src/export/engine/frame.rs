//! An engine's axes and units, and where a world lies in them.

use glam::DVec2;

use crate::export::cut::{Cut, Line};
use crate::export::job::Job;

/// Places are written to a thousandth of a metre of the world.
const STEPS_PER_METRE: f64 = 1000.0;

/// What an engine means by X, Y and Z.
pub struct Axes {
    pub about: &'static str,
    pub unit_m: f64,
    /// X, Y and Z from east, south and up.
    xyz: fn([f64; 3]) -> [f64; 3],
    /// Whether a positive turn about the upward axis is clockwise from above, as it is in left-handed axes.
    clockwise: bool,
    /// Whether its glTF importer turns a scene half round, by negating X where the terrain negates Z.
    turns_meshes: bool,
    /// Whether the triangles of a terrain's square meet on the line from its north-west corner, or from its north-east.
    pub splits_north_west: bool,
}

impl Axes {
    pub const UNITY: Self = Self {
        about: "X east, Y up, Z north",
        unit_m: 1.0,
        xyz: |[east, south, up]| [east, up, -south],
        clockwise: true,
        turns_meshes: true,
        splits_north_west: false,
    };
    pub const UNREAL: Self = Self {
        about: "X east, Y south, Z up",
        unit_m: 0.01,
        xyz: |place| place,
        clockwise: true,
        turns_meshes: false,
        splits_north_west: true,
    };
    /// Those of glTF too.
    pub const GODOT: Self = Self {
        about: "X east, Y up, Z south",
        unit_m: 1.0,
        xyz: |[east, south, up]| [east, up, south],
        clockwise: false,
        turns_meshes: false,
        splits_north_west: false,
    };

    /// The engine's angle about its upward axis, for one that is clockwise from above.
    pub fn yaw(&self, degrees: f64) -> f64 {
        if self.clockwise { degrees } else { (360.0 - degrees) % 360.0 }
    }
}

/// An exported terrain in an engine's scene.
pub struct Frame {
    pub axes: &'static Axes,
    /// The terrain's vertices, in one piece.
    pub grid: Cut,
    /// What every length is multiplied by, so that the engine takes it.
    pub scale: f64,
    cell_m: DVec2,
    /// Metres east and south of the engine's origin, to the centre of the first cell.
    first_m: DVec2,
}

impl Frame {
    /// At the world's true size, with the north-west vertex of `grid` at `first_m`.
    pub fn new(job: &Job, axes: &'static Axes, grid: Cut, first_m: [f64; 2]) -> Self {
        let (grid, cell_m) = (Cut(grid.0.map(Line::cropped)), job.world.manifest.cell_m.into());
        Self { axes, grid, scale: 1.0, cell_m, first_m: first_m.into() }
    }

    pub fn scaled(self, scale: f64) -> Self {
        Self { scale, ..self }
    }

    /// A length in the engine's units.
    pub fn length(&self, metres: f64) -> f64 {
        (metres * STEPS_PER_METRE).round() / (STEPS_PER_METRE * self.axes.unit_m / self.scale) + 0.0
    }

    fn metres(&self, cells: DVec2, height_m: f64) -> [f64; 3] {
        let DVec2 { x: east, y: south } = self.first_m + (cells - 0.5) * self.cell_m;
        [east, south, height_m]
    }

    /// X, Y and Z of a place that is given in cells from the world's north-west corner.
    pub fn place(&self, cells: DVec2, height_m: f64) -> [f64; 3] {
        (self.axes.xyz)(self.metres(cells, height_m)).map(|metres| self.length(metres))
    }

    /// The vertex of a GLB that the engine's importer puts at that place.
    pub fn vertex(&self, cells: DVec2, height_m: f64) -> [f32; 3] {
        let [east, south, up] = self.metres(cells, height_m).map(|metres| (metres * self.scale) as f32);
        if self.axes.turns_meshes { [-east, up, -south] } else { [east, up, south] }
    }
}

/// The power of ten that brings `length` within `limits`, which are further apart than that.
pub fn fitting_scale(length: f64, [least, most]: [f64; 2]) -> f64 {
    let power = (libm::log10(most / length).floor().min(0.0)).max(libm::log10(least / length).ceil());
    format!("1e{power}").parse().unwrap_or(1.0)
}
