//! The tables that shape a landscape and its waters, and those of erosion.

use super::schema::{choice, tables};
use crate::grid::Edges;

choice! {
    /// Which sides of the world join.
    Wrap {
        /// None.
        None = "none",
        /// East joins west.
        EastWest = "east-west",
        /// East joins west and north joins south.
        Both = "both",
        /// A landscape on a true sphere, as a map twice as wide as high.
        Sphere = "sphere",
    }
}

impl Wrap {
    /// The edge rule of a grid that joins this way.
    pub fn edges(self) -> Edges {
        match self {
            Self::None => Edges::Clamp,
            Self::EastWest => Edges::WrapX,
            Self::Both => Edges::WrapBoth,
            Self::Sphere => Edges::Sphere,
        }
    }
}

choice! {
    /// What draws the outline of the land.
    Outline {
        /// An annealed Ising lattice.
        Ising = "ising",
        /// Layers of Voronoi cells.
        Plates = "plates",
        /// Nothing: it is all land, and its rivers leave by the edge.
        None = "none",
        /// Land that runs off the map, with the sea along one side. It has the share of `ising.land_fraction`.
        Mainland = "mainland",
    }
}

choice! {
    /// What makes the ground between the cells of the world grid.
    Method {
        /// Streams, rock and soil.
        Streams = "streams",
        /// Waves of noise that run down the slopes, with rivers as wide as they are drawn.
        Gullies = "gullies",
    }
}

tables! {
    /// The world as a whole.
    world: World {
        /// Length of the longer side, in metres. Lattice models use lattice.cell_m instead.
        extent_m: f64 = 60_000.0, 2_000.0..=2_000_000.0;
        /// Cells along the longer side of the world grid, where coasts, ranges and rivers are decided.
        /// A power of two. Changing it makes a different world; changing the size does not.
        grid: u32 = 1024, 128..=1024;
        /// Which sides join.
        wrap: Wrap = Wrap::None, ..;
    }

    /// Continents from layers of Voronoi cells, with ranges where plates meet.
    plates: Plates {
        /// Share of the map that ends as land, with the ice caps.
        land_fraction: f64 = 0.4, 0.02..=0.95;
        /// Tectonic plates: the first Voronoi layer.
        count: u32 = 16, 2..=200;
        /// Sites of the last and finest layer.
        sites: u32 = 180, 2..=2000;
        /// Voronoi layers, from `count` to `sites` cells.
        layers: u32 = 3, 1..=6;
        /// Weight of each layer against the one before.
        gain: f64 = 0.7, 0.0..=2.0;
        /// Radius of the mean that smooths the layers, as a share of the longer side.
        smoothing_radius: f64 = 0.012, 0.0..=0.03;
        /// How many times that mean is taken.
        smoothing_passes: u32 = 3, 0..=16;
        /// Share of the rows, at the north and at the south, that is polar land.
        ice_cap: f64 = 0.05, 0.0..=0.2;
    }

    /// The shore and the sea floor.
    coast: Coast {
        /// What draws the outline of the land. A mask given with --coast takes its place.
        outline: Outline = Outline::Ising, ..;
        /// How far noise breaks the outline into bays, capes and islets.
        roughness: f64 = 1.0, 0.0..=4.0;
        /// Share of the eroded land that the sea then floods, which turns valleys into inlets.
        drowning: f64 = 0.05, 0.0..=0.3;
        /// Height of sea cliffs in hard, rising ground, in metres.
        cliff_m: f64 = 60.0, 0.0..=500.0;
        /// Usual width of the shallow shelf, in metres.
        shelf_m: f64 = 2500.0, 10.0..=200_000.0;
        /// Depth of the open sea, in metres.
        depth_m: f64 = 600.0, 10.0..=11_000.0;
        /// With no outline: the height above the sea at which rivers leave the map, in metres.
        base_m: f64 = 60.0, 1.0..=6000.0;
        /// With no outline: the places where they do. With one, a river crosses the map; with many, its middle is highest.
        gaps: u32 = 3, 1..=12;
    }

    /// Rivers wearing down rising land: slope = uplift * area^-concavity.
    stream_power: StreamPower {
        /// About how high the highest peaks stand, in metres, where max_slope allows.
        peak_m: f64 = 3100.0, 10.0..=9000.0;
        /// Share of the land that rises into ranges and their foothills.
        ranges: f64 = 0.66, 0.0..=1.0;
        /// Uplift of the plains against that of the ranges.
        plains: f64 = 0.07, 0.005..=1.0;
        /// How quickly a river's bed flattens as it gathers water.
        concavity: f64 = 0.33, 0.1..=0.8;
        /// The slope that the steepest hillsides approach, as rise over run.
        max_slope: f64 = 1.0, 0.05..=2.0;
        /// How much harder and softer rock vary the slopes.
        hardness: f64 = 0.5, 0.0..=1.0;
        /// Sediment that rivers leave as valley floors and fans.
        alluvium: f64 = 1.0, 0.0..=4.0;
        /// The share of the time that rivers need to reach the highest ground. Below 1, plateaus are left between them.
        age: f64 = 1.0, 0.05..=1.0;
        /// The area times slope at which a channel begins, in square metres. Less gives shorter slopes and denser rills.
        head_m2: f64 = 2500.0, 10.0..=100_000.0;
    }

    /// Droplet erosion.
    droplets: Droplets {
        /// Droplets for each cell, on each rung. 0 turns the pass off.
        per_cell: f64 = 0.5, 0.0..=64.0;
        /// Steps that a droplet lives. At top speed it moves one cell a step.
        life: u32 = 30, 1..=64;
        /// Radius of the brush, in cells.
        radius: f64 = 3.0, 1.5..=6.0;
        /// Gravity, in m/s2.
        gravity: f64 = 9.81, 0.1..=30.0;
        /// Friction coefficient: a droplet slows on slopes below it.
        friction: f64 = 0.16, 0.0..=2.0;
        /// Load that a droplet at top speed can carry, for each metre it falls in a step.
        capacity: f64 = 2.0, 0.0..=8.0;
        /// Share of its spare capacity that a droplet takes in a step.
        erosion: f64 = 0.3, 0.0..=1.0;
        /// Share of its excess load that a droplet drops in a step.
        deposition: f64 = 0.3, 0.0..=1.0;
        /// Share of its water that a droplet loses in a step.
        evaporation: f64 = 0.01, 0.0..=1.0;
        /// Mean hardness of the ground: 0 is the softest and 1 cannot be worn.
        hardness: f64 = 0.3, 0.0..=1.0;
        /// How far hardness varies from place to place.
        hardness_variation: f64 = 0.4, 0.0..=1.0;
        /// Whether ground at or below 0 m is sea, where droplets end.
        sea: bool = true, ..;
    }

    /// Erosion of your own height map.
    erosion: Erosion {
        /// Droplets first run on halved copies of the map, with cells up to this wide in metres, to cut valleys
        /// wider than a few cells. 0 uses only the map's own cells.
        coarsest_m: f64 = 24.0, 0.0..=100_000.0;
        /// Before that, rivers cut valleys of this length, as a share of the longer side, and keep the map's masses.
        /// Below 0.02 they cut none.
        valleys: f64 = 0.0, 0.0..=0.5;
    }

    /// What each doubling past the world grid adds.
    detail: Detail {
        /// What makes it. Worlds stored in format 1 have "gullies".
        method: Method = Method::Streams, ..;
        /// Depth of the gullies that run down slopes.
        gullies: f64 = 1.0, 0.0..=3.0;
        /// Strength of small bumps and crags.
        roughness: f64 = 1.0, 0.0..=3.0;
        /// Slope above which rock slides down as talus, as rise over run.
        talus_slope: f64 = 1.0, 0.1..=5.0;
        /// Slope at which soil and plants give way to bare rock, as rise over run.
        soil_slope: f64 = 0.9, 0.1..=2.5;
    }

    /// Lakes.
    lakes: Lakes {
        /// Basins sunk into the valleys of generated land. Most fill as lakes.
        basins: u32 = 7, 0..=200;
        /// The smallest hollow that holds a lake, in cells of the world grid.
        least_cells: u32 = 40, 4..=1_000_000;
        /// Whether a hollow stays dry if too little water runs into it. If not, it keeps a small lake.
        playas: bool = false, ..;
    }

    /// Rivers.
    rivers: Rivers {
        /// Share of the map whose water, at 500 mm of runoff a year, makes a stream a river.
        source_share: f64 = 0.0002, 0.00005..=1.0;
        /// Width on the ground, in metres, of a river that carries 1 m3/s. Width grows with the square root of the flow.
        channel_m: f64 = 8.0, 0.5..=200.0;
        /// Its width in pictures of the world grid, which towns keep clear of. Changing this alone sets channel_m too.
        width_m: f64 = 60.0, 0.5..=200.0;
        /// How strongly rivers bend on plains.
        meander: f64 = 1.0, 0.0..=2.0;
        /// The area beyond the map whose river comes in at an edge, in square kilometres. Up to three small ones come too.
        inflow_km2: f64 = 0.0, 0.0..=1_000_000.0;
        /// How muddy rivers, lakes and shoals look in map.png.
        silt: f64 = 0.0, 0.0..=1.0;
    }
}
