//! The tables of what stands on the land, and of its names.

use super::schema::{choice, tables};

choice! {
    /// How a tree is drawn.
    TreeForm {
        /// Thousands of steps of its orbit, as a trunk and a canopy.
        Canopy = "canopy",
        /// The published few dozen steps, as points.
        Published = "published",
    }
}

tables! {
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
}
