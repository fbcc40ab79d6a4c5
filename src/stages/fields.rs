//! Every field that a landscape's stages hand to one another.

use crate::intern::intern;
use crate::pipeline::Quantity;
use crate::units::{DISTANCE_BITS, NOISE_BITS, Q12};

macro_rules! fields {
    ($($(#[doc = $doc:literal])+ $constant:ident = $name:literal, $unit:literal, $bits:expr;)+) => {
        $($(#[doc = $doc])+ pub const $constant: Quantity = Quantity { name: $name, unit: $unit, bits: $bits };)+
    };
}

/// For what is not a number: packed bytes, the bits of a float, a table or a record.
const RAW: u32 = 0;

fields! {
    /// The ground, above the sea.
    HEIGHT = "height", "m", Q12;
    /// What droplets have added, less what they have taken.
    CHANGE = "change", "m", Q12;
    /// The ground before a recipe's finish stages.
    UNFINISHED = "unfinished", "m", Q12;
    /// The user's map on the world grid, before any stage has changed it.
    INPUT_HEIGHT = "input_height", "m", Q12;
    /// The ground before a recipe draws on it.
    UNDRAWN = "undrawn", "m", Q12;
    /// The record of the lakes, rivers and towns that it draws.
    DRAWN = "drawn", "", RAW;
    /// The world's ground, with the stamps and pads that have been surveyed.
    GRADED = "graded", "m", Q12;
    /// The record of those pads, and of the roads.
    WORKS = "works", "", RAW;
    /// A pair: the share of a cell that is road, and the share that is cleared, which is just over 1 on a pad.
    PAVED = "paved", "", RAW;

    /// Above zero on land, on a coarse grid of its own.
    LAND = "land", "", Q12;
    /// From 0 to 1, where plates push ranges up.
    COLLISIONS = "collisions", "", Q12;
    /// About the distance from the shore as a share of the longer side, positive on land.
    SHORE = "shore", "sides", 22;
    /// The noise that places the ranges, on a coarse grid.
    SWELL = "swell", "", NOISE_BITS;
    /// From about 0.05 on plains to 1 in ranges.
    UPLIFT = "uplift", "", Q12;
    /// Scales slopes; about 1.
    HARDNESS = "hardness", "", Q12;
    /// From the outline, positive on land.
    INLAND = "inland", "cells", DISTANCE_BITS;
    /// Noise for the banks of the shelf.
    BANKS = "banks", "", NOISE_BITS;
    /// The uplift of the country around.
    RISING = "rising", "", 20;
    /// The ground before any sediment.
    ROCK = "rock", "m", Q12;

    /// How far rifts and the basins that ice scoured sink, after rivers have cut the land.
    SUBSIDENCE = "subsidence", "m", Q12;
    /// On a sphere, how far the mean of the ground in a cell lies above the floors of its valleys.
    HILLS = "hills", "m", Q12;

    /// The record of where water leaves the map, and where it comes in.
    MAP_EDGE = "map_edge", "", RAW;

    /// The record of the beds of each `strata` stage.
    COLUMNS = "columns", "", RAW;
    /// The place in that record of the beds under a cell.
    COLUMN = "column", "", RAW;
    /// The height of the top of the first of those beds.
    DATUM = "datum", "m", Q12;
    /// The share of the rock that is those beds.
    BEDDED = "bedded", "", Q12;
    /// From 0.5, ground that swallows its rain, so that its hollows stay dry. At 1 it is ice, which swallows rivers too and
    /// lets all out at its snout.
    POROUS = "porous", "", Q12;
    /// 1 where a river has been given its bends and its oxbows.
    SETTLED = "settled", "", Q12;
    /// The thickness of glaciers, which is part of the heights.
    ICE = "ice", "m", Q12;
    /// The share of their ice that rubble covers.
    MORAINE = "moraine", "", Q12;
    /// The thickness of dunes and river bars, which is part of the heights.
    SAND = "sand", "m", Q12;
    /// From 0.5 on the oldest lava flow to 1 on the freshest, and 0 off them.
    LAVA = "lava", "", Q12;
    /// The share of the ground that ash covers.
    ASH = "ash", "", Q12;

    /// The yearly mean at sea level, on the climate's grid.
    SEA_LEVEL_C = "sea_level_c", "degC", Q12;
    /// Wind toward the east, as a share of full speed.
    WIND_EAST = "wind_east", "", Q12;
    /// Wind toward the south.
    WIND_SOUTH = "wind_south", "", Q12;
    /// Rain and snow.
    RAIN = "rain", "mm/year", Q12;
    /// On a sphere: the land that [`RAIN`] falls on, with the sea at 0.
    BROAD_HEIGHT = "broad_height", "m", Q12;
    /// January's mean: at sea level in the world phase, and on the ground in the finish.
    JANUARY_C = "january_c", "degC", Q12;
    /// The same for July.
    JULY_C = "july_c", "degC", Q12;
    /// January's rain and snow.
    JANUARY_RAIN = "january_rain", "mm/month", Q12;
    /// July's.
    JULY_RAIN = "july_rain", "mm/month", Q12;
    /// January's pressure at sea level.
    JANUARY_PRESSURE = "january_pressure", "hPa", Q12;
    /// July's.
    JULY_PRESSURE = "july_pressure", "hPa", Q12;
    /// January's wind toward the east.
    JANUARY_EAST = "january_east", "m/s", Q12;
    /// That toward the north.
    JANUARY_NORTH = "january_north", "m/s", Q12;
    /// July's wind toward the east.
    JULY_EAST = "july_east", "m/s", Q12;
    /// That toward the north.
    JULY_NORTH = "july_north", "m/s", Q12;
    /// The sea's current toward the east, over the year.
    CURRENT_EAST = "current_east", "m/s", Q12;
    /// That toward the north.
    CURRENT_NORTH = "current_north", "m/s", Q12;
    /// The share of the year that any sea would be frozen.
    SEA_ICE = "sea_ice", "", Q12;
    /// How far the warmest month is above the yearly mean.
    WARMEST = "warmest", "degC", Q12;
    /// The fourth warmest, likewise.
    FOURTH_WARMEST = "fourth_warmest", "degC", Q12;
    /// The coldest, likewise.
    COLDEST = "coldest", "degC", Q12;
    /// The driest month's share of the year's rain.
    DRIEST = "driest", "", 16;
    /// What the season of the rain adds to the limit of dry climates.
    ALLOWANCE = "allowance", "mm/year", Q12;
    /// Above 0 where summer is the dry season.
    DRY_SUMMER = "dry_summer", "", Q12;
    /// Above 0 where winter is.
    DRY_WINTER = "dry_winter", "", Q12;
    /// Gray-Scott's B: holes where it is wet, stripes between, spots where it is dry.
    PATTERN = "pattern", "", NOISE_BITS;
    /// The share of the sun that shows.
    SUN = "sun", "", Q12;
    /// The share of the sky that shows.
    SKY = "sky", "", Q12;

    /// The record of lakes and rivers.
    WATERS = "waters", "", RAW;
    /// The record of the rivers as they lie on the ground.
    COURSES = "courses", "", RAW;
    /// The bits of the `f32` area that drains through each cell.
    DRAINED = "drained", "m2", RAW;
    /// The distance into the nearest lake.
    LAKE_INSET = "lake_inset", "cells", Q12;
    /// That lake's level, to a few cells out from its shore.
    LAKE_LEVEL = "lake_level", "m", Q12;
    /// 1 in the sea and in lakes, and 0 elsewhere.
    STILL_WATER = "still_water", "", Q12;
    /// That of any river in the cell, or else 0.
    RIVER_LEVEL = "river_level", "m", Q12;
    /// To the sea, a lake or a river.
    WATER_DISTANCE = "water_distance", "m", Q12;
    /// Each cell's place in the lists.
    RIVER_BINS = "river_bins", "", RAW;
    /// The segments near each cell.
    RIVER_LISTS = "river_lists", "", RAW;
    /// The segments of all rivers.
    RIVER_SEGMENTS = "river_segments", "", RAW;
    /// The record of the output's cells under river lines.
    CENTRE_LINE = "centre_line", "", RAW;
    /// The record of towns, roads, trees and names.
    LIFE = "life", "", RAW;
    /// The record of whether `max_slope` kept the ranges below `peak_m`.
    SLOPE_LIMITED = "slope_limited", "", RAW;
    /// The record of the lowest and highest ground.
    EXTREMES = "extremes", "m", RAW;

    /// Over the rock. Below zero, how far bare rock is from holding any.
    SOIL = "soil", "m", Q12;
    /// A pair: the share of the ground that is strewn with rock from above, and how hummocky it is.
    DEBRIS = "debris", "", RAW;
    /// Each cell's node of the stream network.
    STREAM_NODES = "stream_nodes", "", RAW;
    /// The Q12 height of each node. It means nothing between them, so it is not carried as a number.
    STREAM_BEDS = "stream_beds", "", RAW;
    /// The links that pass near each cell.
    STREAMS_NEAR = "streams_near", "", RAW;
    /// The line of the nearest stream that is large enough to hold water.
    BROOK = "brook", "", RAW;

    /// The top of the ice and sand, while the rungs work on the ground under them.
    SURFACE = "surface", "m", Q12;
    /// The thickness of both on the final ground.
    BURIED = "buried", "m", Q12;
    /// That of the ice.
    ICE_DEPTH = "ice_depth", "m", Q12;
    /// That of dunes.
    SAND_DEPTH = "sand_depth", "m", Q12;
    /// The colour of the rock, and in the fourth byte how much it counts.
    ROCK_COLOUR = "rock_colour", "", RAW;
    /// A byte each for the shares of ice, dune sand, lava and ash.
    DEPOSITS = "deposits", "", RAW;

    /// Of sea, lake or river.
    DEPTH = "depth", "m", Q12;
    /// A pair: how much of the cell is under water, and how near a river bank is.
    RIVER = "river", "", RAW;
    /// As [`DRAINED`], at the output's size.
    FLOW = "flow", "m2", RAW;
    /// The yearly mean on the ground.
    TEMPERATURE = "temperature", "degC", Q12;
    /// What plants need to know of the climate, with its Köppen class in the fourth byte.
    KOPPEN = "koppen", "", RAW;
    /// Noise that breaks up the cover.
    MOTTLE = "mottle", "", NOISE_BITS;
    /// The ground's colour, with its biome in the fourth byte.
    ALBEDO = "albedo", "", RAW;
    /// Four weights.
    SPLAT = "splat", "", RAW;
    /// A byte for each built-in material from grass on.
    LOWER_SHARES = "lower_shares", "", RAW;
    /// The same, from cliff on.
    UPPER_SHARES = "upper_shares", "", RAW;
    /// What the materials so far have left of 255.
    UNCOVERED = "uncovered", "", RAW;
    /// The lit colour.
    PICTURE = "picture", "", RAW;
    /// Three bytes: east, north and up.
    NORMAL = "normal", "", RAW;
    /// Slopes and waters for a close-up of the illustrated map, as premultiplied RGBA.
    RELIEF_WASH = "relief_wash", "", RAW;
}

/// The world fields that only landforms leave.
pub const OF_LANDFORMS: [Quantity; 10] = [COLUMN, DATUM, BEDDED, POROUS, SETTLED, ICE, MORAINE, SAND, LAVA, ASH];

/// For January and for July: the temperature and the rain; the wind toward the east and the north; the pressure.
pub const MONTHS: [[Quantity; 2]; 2] = [[JANUARY_C, JANUARY_RAIN], [JULY_C, JULY_RAIN]];
pub const WINDS: [[Quantity; 2]; 2] = [[JANUARY_EAST, JANUARY_NORTH], [JULY_EAST, JULY_NORTH]];
pub const PRESSURES: [Quantity; 2] = [JANUARY_PRESSURE, JULY_PRESSURE];
pub const CURRENT: [Quantity; 2] = [CURRENT_EAST, CURRENT_NORTH];
pub const SUMMARY: [Quantity; 7] = [WARMEST, FOURTH_WARMEST, COLDEST, DRIEST, ALLOWANCE, DRY_SUMMER, DRY_WINTER];

pub const COVER_SHARES: [Quantity; 2] = [LOWER_SHARES, UPPER_SHARES];

fn of_entry(list: &str, name: &str, bits: u32) -> Quantity {
    Quantity { name: intern(&format!("{list}-{name}")), unit: "", bits }
}

/// The share of a `[[mask]]`. It has the name of its layer.
pub fn mask(name: &str) -> Quantity {
    of_entry("mask", name, Q12)
}

/// The weight of a material, out of 255. It has the name of its layer.
pub fn material(name: &str) -> Quantity {
    of_entry("material", name, RAW)
}

/// The chance that a thing of a `[[scatter]]` stands in a cell.
pub fn chance(name: &str) -> Quantity {
    of_entry("scatter", name, Q12)
}
