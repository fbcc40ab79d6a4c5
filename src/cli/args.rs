//! The command line. The doc comments are its help.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use landkiln::Layer;

use crate::common::Common;
use crate::values::{self, Seeds};

const EXAMPLES: &str = "\
Examples:
  landkiln generate --seed 7 --size 2048 -o world
  landkiln generate continents --seed 1..24 --size 512 -o seeds
  landkiln erode valley.tif -o eroded.tif

Exit status: 0 done, 1 failed while running, 2 bad arguments or input, 3 no usable adapter, 130 interrupted.";

const GENERATE_EXAMPLES: &str = "\
Examples:
  landkiln generate --seed 1..24 --size 512 -o seeds        choose a seed from seeds/contact-sheet.png
  landkiln generate --seed 7 --size 8192 -o world           the same world, in more detail
  landkiln generate --seed 7 --region 29000,29000,2000,2000 --size 2000     2 km of it, at 1 m
  landkiln generate archipelago --set ising.land_fraction=0.2 --layers height16,map
  landkiln generate --from sculpt.png --range -50:900 --cell 4 -o world
  landkiln generate --coast painted.png -o world

After an interruption, the same command goes on where it stopped.";

const ERODE_EXAMPLES: &str = "\
Examples:
  landkiln erode valley.tif -o eroded.tif
  landkiln erode sculpt.r16 --range 0:600 --cell 2 -o eroded.r16
  landkiln erode valley.tif -o eroded.exr --set droplets.per_cell=4 --layers wear,deposit

`landkiln recipes erosion` lists the keys.";

/// Bakes terrain, rivers and climate on the GPU, with the same bytes on every driver
#[derive(Parser)]
#[command(name = "landkiln", version, after_help = EXAMPLES, args_override_self = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print no progress and no notes
    #[arg(short, long, global = true, display_order = 100)]
    pub quiet: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Bake a world into a folder
    #[command(after_help = GENERATE_EXAMPLES)]
    Generate(Generate),
    /// Erode a height map, keeping its size, units and georeference
    #[command(after_help = ERODE_EXAMPLES)]
    Erode(Erode),
    Atlas(crate::atlas::Arguments),
    Export(crate::export::Arguments),
    View(crate::view::Arguments),
    Galaxy(crate::galaxy::Arguments),
    /// List the built-in recipes, or print one as commented TOML
    Recipes {
        /// A built-in, `erosion`, a TOML file or a world.json
        name: Option<PathBuf>,
        /// Print JSON Schema for editors: of every key, or with NAME of the keys that it reads
        #[arg(long)]
        schema: bool,
    },
    /// Print a script that completes commands and flags in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// List the adapters, best first
    Adapters,
    Doctor(crate::doctor::Arguments),
    /// Check a world's files against the hashes in its world.json
    Verify {
        /// The world folder
        dir: PathBuf,
    },
    /// Join shards into one world
    Merge {
        /// The folder of every shard
        #[arg(required = true, value_name = "DIR")]
        dirs: Vec<PathBuf>,
        /// The world folder to write
        #[arg(short, long, value_name = "DIR")]
        output: PathBuf,
        /// Replace a world that is already there
        #[arg(long)]
        force: bool,
    },
}

#[derive(Args)]
pub struct Generate {
    /// A built-in (see `landkiln recipes`), a TOML file or a world.json
    #[arg(default_value = "island")]
    pub recipe: PathBuf,
    /// The world folder to write
    #[arg(short, long, value_name = "DIR", default_value = "world")]
    pub output: PathBuf,
    /// A number, `random`, or A..B for a folder of each from A to B and a contact sheet [default: the recipe's, or 0]
    #[arg(long, value_name = "N", value_parser = values::seeds, allow_negative_numbers = true)]
    pub seed: Option<Seeds>,
    /// Cells a side (a planet's width), or columns by rows [default: the recipe's, or the input's]
    #[arg(long, value_name = "N|WxH", allow_negative_numbers = true)]
    pub size: Option<String>,
    /// Bake only these cells of the --size grid, counted from the north-west: the very samples of that part of the whole
    #[arg(long, value_name = "X,Y,W,H", value_parser = values::window, allow_hyphen_values = true)]
    pub window: Option<[u32; 4]>,
    /// Bake only this ground, in metres from the world's south-west corner. --size is then the region's own
    #[arg(long, value_name = "E,N,W,H", value_parser = values::region, allow_hyphen_values = true)]
    pub region: Option<[f64; 4]>,
    /// The layers to bake, such as height,map,flow,materials,mask-NAME [default: the usual ones of the recipe]
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = values::layer)]
    pub layers: Vec<String>,
    /// Keep these heights and derive the other layers. A larger --size adds detail
    #[arg(long, value_name = "HEIGHTMAP", conflicts_with = "coast")]
    pub from: Option<PathBuf>,
    /// Grow terrain inside this painted land mask
    #[arg(long, value_name = "MASK")]
    pub coast: Option<PathBuf>,
    /// Bake only share I of N, for `merge` to join. I counts from 1
    #[arg(long, value_name = "I/N", value_parser = values::shard)]
    pub shard: Option<[u32; 2]>,
    /// Write the stages of each simulation to this folder, as numbered pictures
    #[arg(long, value_name = "DIR")]
    pub frames: Option<PathBuf>,
    /// Keep a landscape's world stages in this folder, so that a later run repeats only those that an edit reaches
    #[arg(long, value_name = "DIR", help_heading = "Running")]
    pub cache: Option<PathBuf>,
    /// The most that the cache may hold
    #[arg(long, value_name = "SIZE", value_parser = values::bytes, default_value = "2GiB", requires = "cache", help_heading = "Running")]
    pub cache_size: u64,
    /// Print the stages, where each runs and how far it reaches, and the memory and disk needed. Bake nothing
    #[arg(long)]
    pub explain: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Erode {
    /// A GeoTIFF, PNG, EXR or other picture; .asc, .xyz, .hgt, .bil, .flt, .r16, .raw or .r32; or a folder of tiles
    #[arg(value_name = "HEIGHTMAP")]
    pub input: PathBuf,
    /// The file to write: .tif, .png, .exr, .r16, .r32, .asc or .hgt
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// A number or `random` [default: the recipe's, or 0]
    #[arg(long, value_name = "N", value_parser = values::seeds, allow_negative_numbers = true)]
    pub seed: Option<Seeds>,
    /// A grey picture: white erodes, and under black the map stays exactly as it is
    #[arg(long, value_name = "FILE")]
    pub mask: Option<PathBuf>,
    /// `carve`, which cuts valleys into a smooth sculpt, or a TOML file that begins `extends = "erosion"`
    #[arg(long)]
    pub recipe: Option<PathBuf>,
    /// Also write `wear`, `deposit` or both, in metres, as NAME.wear.tif and NAME.deposit.tif beside the output
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub layers: Vec<Layer>,
    #[command(flatten)]
    pub common: Common,
}
