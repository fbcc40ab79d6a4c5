//! The tables of a recipe. The doc comments are the help that `landkiln recipes NAME` prints.

pub mod materials;
pub mod schema;
pub mod settings;

use crate::grid::Edges;
use schema::{choice, tables};

/// The keys that release 0.2 lacks, and that a world with the older detail leaves out while they have their defaults.
pub const NEWER_KEYS: &[&str] = &[
    "states.count",
    "states.people_per_km2",
    "states.sea_routes",
    "names.states",
    "fantasy.grid",
    "fantasy.hex_size",
    "fantasy.curved_names",
    "fantasy.least_pond",
    "fantasy.close_up",
    "rivers.silt",
    "coast.gaps",
    "detail.soil_slope",
    "coast.base_m",
    "roads.graded",
    "roads.width_m",
    "roads.max_grade",
    "stream_power.age",
    "stream_power.head_m2",
    "lakes.playas",
    "rivers.inflow_km2",
];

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
    /// How Gray-Scott begins.
    Start {
        /// A = 1 - 0.8 h and B = 0.7 h everywhere.
        Published = "published",
        /// The same on a random quarter of the 4x4 blocks.
        Nucleated = "nucleated",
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

choice! {
    /// How a tree is drawn.
    TreeForm {
        /// Thousands of steps of its orbit, as a trunk and a canopy.
        Canopy = "canopy",
        /// The published few dozen steps, as points.
        Published = "published",
    }
}

choice! {
    /// The lines that are ruled over the illustrated map.
    Ruling {
        /// None.
        None = "none",
        /// Parallels, and on a sphere meridians.
        Latitude = "latitude",
        /// Hexagons, as for a game.
        Hex = "hex",
    }
}

choice! {
    /// A kind of planet.
    Variant {
        /// Oceans, forests, deserts and ice caps.
        Earthlike = "earthlike",
        /// Dust, canyons and small caps.
        Desert = "desert",
        /// A cracked shell of ice.
        Ice = "ice",
        /// Basalt and seas of lava.
        Lava = "lava",
        /// Craters and dark plains.
        Moon = "moon",
    }
}

choice! {
    /// How the three noises of the cracks are joined.
    CrackForm {
        /// Where any is near zero.
        Lines = "lines",
        /// Where all are, as published.
        Pits = "pits",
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

    /// Scale and sea level of the models that are defined in cells.
    lattice: Lattice {
        /// Width of a cell, in metres.
        cell_m: f64 = 30.0, 0.1..=10_000.0;
        /// Metres for a model height of 1.
        height_m: f64 = 1000.0, 0.1..=10_000.0;
        /// Four equations: the model height of the water line.
        water: f64 = 0.22, 0.0..=1.0;
        /// Four equations: the suppressed height that becomes model height 0. With high = 1, 0 is the published form.
        low: f64 = 0.27, 0.0..=0.9;
        /// Four equations: the suppressed height that becomes model height 1.
        high: f64 = 0.49, 0.05..=1.0;
    }

    /// Fractal simplex noise. In a landscape it places the ranges.
    noise: Noise {
        /// Features along the longer side in the first octave.
        frequency: f64 = 3.0, 0.5..=256.0;
        /// Layers of noise, each finer than the last.
        octaves: u32 = 5, 1..=12;
        /// Strength of the first octave.
        amplitude: f64 = 0.5, 0.0..=1.0;
        /// Strength of each octave against the one before.
        gain: f64 = 0.52, 0.0..=1.0;
        /// Frequency of each octave against the one before.
        lacunarity: f64 = 2.05, 1.0..=4.0;
        /// How far other noise pushes the pattern about, in features of the first octave.
        warp: f64 = 0.0, 0.0..=1.0;
    }

    /// Heat diffusion: a diffused copy of the noise holds its peaks down.
    heat: Heat {
        /// Steps of T += alpha * L(T).
        steps: u32 = 8, 0..=100_000;
        /// Diffusion in one step. Above 0.25 the scheme is unstable.
        alpha: f64 = 0.1, 0.0..=0.25;
        /// The s of H = raw * (1 - s * min(1, T)).
        suppression: f64 = 0.5, 0.0..=1.0;
    }

    /// Checkerboard Metropolis annealing of an Ising lattice. Up is land. Temperatures are in J; Tc is 2.269.
    ising: Ising {
        /// Share of the map that ends as land.
        land_fraction: f64 = 0.38, 0.02..=0.95;
        /// Whether a field steers the land toward land_fraction. Without it, the sea border eats the land.
        steer: bool = true, ..;
        /// Share of each side held at sea. Sides that wrap have none.
        border: f64 = 0.05, 0.0..=0.4;
        /// Whether the border rounds off the corners, as far as land_fraction leaves room.
        rounded: bool = true, ..;
        /// Spins along the longer side of the first lattice, which then doubles. More give more and smaller islands.
        /// 0 anneals at full size.
        coarsest: u32 = 24, 0..=8192;
        /// Temperature at the start.
        hot: f64 = 3.0, 0.0..=100.0;
        /// Temperature at the end.
        cold: f64 = 1.9, 0.0..=100.0;
        /// Sweeps from hot to cold, on the first lattice.
        sweeps: u32 = 60, 0..=1_000_000;
        /// Sweeps at the cold temperature after each doubling.
        refine_sweeps: u32 = 12, 0..=100_000;
        /// Last sweeps, at zero temperature, which remove specks.
        freeze_sweeps: u32 = 6, 0..=100_000;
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

    /// The planet as a whole.
    planet: Planet {
        /// Its palette. Keys that you have not set follow it.
        variant: Variant = Variant::Earthlike, ..;
        /// Radius at height 0, in metres.
        radius_m: f64 = 300_000.0, 1000.0..=100_000_000.0;
        /// Share of the surface under the sea.
        ocean: f64 = 0.62, 0.0..=0.99;
        /// How far the sea then rises, in metres. Heights are counted from the new level.
        sea_level_m: f64 = 0.0, -6000.0..=6000.0;
        /// How far plants cover the land that suits them.
        life: f64 = 1.0, 0.0..=1.0;
        /// Ice lies where it is colder, in degrees C.
        frost_c: f64 = -11.0, -150.0..=60.0;
        /// Turns the palette, in degrees.
        hue: f64 = 0.0, -180.0..=180.0;
    }

    /// A planet's land masses, from warped 3D Perlin noise.
    continents: Continents {
        /// Features in one radius.
        frequency: f64 = 1.25, 0.5..=8.0;
        /// Most layers of noise.
        octaves: u32 = 14, 1..=16;
        /// Strength of each against the last.
        gain: f64 = 0.56, 0.0..=0.8;
        /// Frequency of each against the last.
        lacunarity: f64 = 2.07, 1.5..=3.0;
        /// Domain warp, in radii.
        warp: f64 = 0.55, 0.0..=2.0;
        /// Height of the interiors, in metres.
        upland_m: f64 = 900.0, 0.0..=4000.0;
        /// Depth of the basins, in metres.
        basin_m: f64 = 5000.0, 0.0..=8000.0;
    }

    /// A planet's ranges.
    mountains: Mountains {
        /// About how high they rise, in metres.
        peak_m: f64 = 5500.0, 0.0..=12_000.0;
        /// Width of their belts.
        ranges: f64 = 0.45, 0.0..=1.0;
        /// Ridges in one radius.
        frequency: f64 = 9.0, 1.0..=32.0;
    }

    /// A planet's canyons.
    cracks: Cracks {
        /// Depth, in metres. 0 for none.
        depth_m: f64 = 0.0, 0.0..=5000.0;
        /// Branching lines, or the published pits.
        form: CrackForm = CrackForm::Lines, ..;
        /// Features in one radius.
        frequency: f64 = 2.0, 0.5..=16.0;
        /// Where a wall begins. Lower is wider.
        low: f64 = 0.97, 0.5..=0.999;
        /// Where the floor begins.
        high: f64 = 1.0, 0.5..=1.0;
        /// Roughness of the walls.
        raggedness: f64 = 0.5, 0.0..=2.0;
    }

    /// A planet's craters.
    craters: Craters {
        /// How crowded they are.
        density: f64 = 0.0, 0.0..=1.0;
        /// Depth of the largest, in metres.
        depth_m: f64 = 4000.0, 0.0..=10_000.0;
        /// Higher makes the largest smaller.
        frequency: f64 = 1.0, 1.0..=16.0;
        /// How smooth and dark the basins are.
        maria: f64 = 0.0, 0.0..=1.0;
    }

    /// The picture globe.png.
    globe: Globe {
        /// Longitude of its middle.
        longitude: f64 = 0.0, -360.0..=360.0;
        /// Latitude of its middle.
        latitude: f64 = 18.0, -90.0..=90.0;
        /// Degrees between the sun and the eye.
        phase: f64 = 48.0, 0.0..=180.0;
        /// Cloud cover.
        clouds: f64 = 0.46, 0.0..=1.0;
        /// Thickness of the air.
        air: f64 = 1.0, 0.0..=1.0;
    }

    /// Temperature, wind and rain.
    climate: Climate {
        /// Latitude of the north edge, in degrees. An input map in degrees brings its own.
        north: f64 = 47.0, -90.0..=90.0;
        /// Latitude of the south edge, in degrees.
        south: f64 = 45.0, -90.0..=90.0;
        /// Mean temperature at sea level on the equator, in degrees C.
        equator_c: f64 = 28.0, -60.0..=60.0;
        /// Mean temperature at sea level at the poles, in degrees C.
        pole_c: f64 = -22.0, -90.0..=60.0;
        /// Cooling with height, in degrees C for each kilometre.
        lapse_c_per_km: f64 = 6.5, 0.0..=20.0;
        /// Speed of the wind belts, in m/s. A negative speed reverses them.
        wind_m_per_s: f64 = 8.0, -40.0..=40.0;
        /// Scales all rain.
        wetness: f64 = 1.0, 0.0..=4.0;
    }

    /// The year of a landscape on a sphere.
    seasons: Seasons {
        /// Tilt of the axis, in degrees. At 0 there are no seasons.
        tilt_deg: f64 = 23.44, 0.0..=90.0;
        /// How fast it turns, with the Earth as 1. Slower spin widens the tropics. Below 0 the sun rises in the west.
        spin: f64 = 1.0, -4.0..=4.0;
        /// Warmth over the Earth's, in degrees C.
        warmth_c: f64 = 0.0, -40.0..=30.0;
    }

    /// Gray-Scott reaction-diffusion, which breaks the ground cover into patches.
    gray_scott: GrayScott {
        /// Steps. The nucleated start gives rings by 600 and a labyrinth by 2000.
        steps: u32 = 60, 0..=1_000_000;
        /// The first state.
        start: Start = Start::Published, ..;
        /// Feed rate f.
        feed: f64 = 0.037, 0.0..=0.12;
        /// Kill rate k.
        kill: f64 = 0.06, 0.0..=0.1;
        /// How far k moves across the map, for holes where it is wet or low and spots where it is dry or high.
        kill_variation: f64 = 0.0, 0.0..=0.02;
        /// Diffusion of A in one step. Above 0.25 the scheme is unstable.
        diffusion_a: f64 = 0.18, 0.0..=0.25;
        /// Diffusion of B in one step.
        diffusion_b: f64 = 0.09, 0.0..=0.25;
    }

    /// Passages between the caves of a dungeon.
    passages: Passages {
        /// Whether the shortest passages are dug that join all the floor.
        connect: bool = true, ..;
    }

    /// The rivers of an Ising map, which step to a random lower neighbour until the sea.
    springs: Springs {
        /// The most rivers.
        count: u32 = 16, 0..=200;
        /// The level above which they start. A level is 0 at the sea and 1 on the highest ground.
        lowest: f64 = 0.35, 0.0..=1.0;
    }

    /// Trees. Sizes here and below are in thousandths of the map's longer side.
    trees: Trees {
        /// The most trees. 0 fills the woods.
        count: u32 = 0, 0..=2_000_000;
        /// Whether trees are made narrower until `count` of them fit.
        narrow: bool = true, ..;
        /// Width of a tree.
        size: f64 = 9.0, 1.0..=100.0;
        /// Share of the ground that suits trees on which noise lets them grow.
        cover: f64 = 0.7, 0.0..=1.0;
        /// The lowest level with trees. A level is 1 on the highest ground; in four-equations it is the model height.
        lowest: f64 = 0.0, 0.0..=1.0;
        /// The highest level with trees.
        highest: f64 = 0.6, 0.0..=1.0;
        /// The steepest ground with trees, as rise over run.
        max_slope: f64 = 0.9, 0.0..=100.0;
        /// How trees are drawn on a lattice model's map.png.
        form: TreeForm = TreeForm::Canopy, ..;
    }

    /// Mountain symbols.
    peaks: Peaks {
        /// Width of the largest.
        size: f64 = 40.0, 4.0..=100.0;
        /// The level above which peaks stand. Hills stand a little lower.
        lowest: f64 = 0.24, 0.0..=1.0;
    }

    /// Towns.
    towns: Towns {
        /// The most towns. Four-equations has one for each zone instead.
        count: u32 = 22, 0..=400;
        /// Width of a city's symbol. Its zones reach a little further.
        size: f64 = 27.0, 4.0..=100.0;
        /// The lowest level with towns.
        lowest: f64 = 0.0, 0.0..=1.0;
        /// The highest level with towns.
        highest: f64 = 0.72, 0.0..=1.0;
    }

    /// The zones of a town, and the streets that their potential V draws. W is the width of the town, or of the map in
    /// four-equations.
    zones: Zones {
        /// The fewest zones.
        least: u32 = 6, 1..=64;
        /// The most zones, if that is more.
        most: u32 = 14, 1..=64;
        /// How far a zone's ground reaches, as a share of W.
        radius: f64 = 0.16, 0.01..=0.5;
        /// Width of a zone's bell in V, as a share of W.
        sigma: f64 = 0.11, 0.03..=0.5;
        /// The least |grad V| with a street, for each 1/384 of W.
        floor: f64 = 0.006, 0.0..=1.0;
        /// Whether streets keep to the crests of |grad V|. If not, all above the floor is paved, as published.
        thin: bool = true, ..;
    }

    /// Roads between towns.
    roads: Roads {
        /// What a climb adds to the cost of level road, times the square of its rise over run.
        slope_cost: f64 = 120.0, 0.0..=10_000.0;
        /// The length of level road that costs as much as a bridge.
        bridge_cost: f64 = 14.0, 0.0..=1000.0;
        /// Cost of following a road against that of building one. Lower makes more routes share a stretch.
        reuse: f64 = 0.45, 0.05..=1.0;
        /// Whether they are built into the ground, with cuttings, banks, hairpins and a surface.
        graded: bool = false, ..;
        /// Width of that surface, in metres.
        width_m: f64 = 5.0, 0.5..=100.0;
        /// Their steepest rise over run, if they are graded.
        max_grade: f64 = 0.12, 0.01..=1.0;
    }

    /// States, which grow from the best land as far as travel is easy.
    states: States {
        /// The most states. Each needs a town for its capital. Naming the layer `states` raises 0 to one for four towns.
        count: u32 = 0, 0..=250;
        /// People on a square kilometre of the best farmland.
        people_per_km2: f64 = 60.0, 0.01..=10_000.0;
        /// Whether their harbours are joined by sea routes.
        sea_routes: bool = true, ..;
    }

    /// Names.
    names: Names {
        /// Your own, which go to towns, seas, ranges, rivers and lakes in turn. The rest are made up.
        list: Vec<String> = Vec::new(), ..;
        /// Your own for states, in the order of their ids.
        states: Vec<String> = Vec::new(), ..;
        /// The title of the illustrated map. Made up if empty.
        title: String = String::new(), ..;
        /// Regions, each with its own style of made-up name.
        regions: u32 = 3, 1..=6;
    }

    /// The illustrated map.
    fantasy: Fantasy {
        /// Size of lettering and lines.
        scale: f64 = 1.0, 0.3..=4.0;
        /// How far noise frays the inked coast.
        roughness: f64 = 1.0, 0.0..=2.0;
        /// Whether places are labelled.
        labels: bool = true, ..;
        /// Whether the names of rivers bend with them, so that more are named.
        curved_names: bool = false, ..;
        /// The width of the smallest pond that is drawn. Above 0, lakes and islets also get a finer line than coasts.
        least_pond: f64 = 0.0, 0.0..=100.0;
        /// The lines that are ruled over it.
        grid: Ruling = Ruling::None, ..;
        /// Width of a hexagon, from side to side.
        hex_size: f64 = 25.0, 4.0..=200.0;
        /// Above this --size the map shows the ground itself, with lettering that grows no more. 0 never does.
        close_up: u32 = 0, 0..=131_072;
    }

    /// Lighting of the map picture.
    shade: Shade {
        /// Where the sun stands, in degrees clockwise from north.
        azimuth: f64 = 315.0, 0.0..=360.0;
        /// Height of the sun, in degrees.
        altitude: f64 = 35.0, 10.0..=90.0;
        /// How much steeper than it is the land is lit.
        exaggeration: f64 = 1.0, 0.1..=50.0;
    }
}

impl Params {
    /// Whether a landscape with these keys lies on a sphere.
    pub fn is_sphere(&self) -> bool {
        self.world.wrap == Wrap::Sphere
    }
}
