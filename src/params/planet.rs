//! The tables of a planet. A landscape on a sphere reads some of their keys too.

use super::schema::{choice, tables};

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
}
