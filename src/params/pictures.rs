//! The tables of the illustrated map and the shaded one.

use super::schema::{choice, tables};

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

tables! {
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
