//! `export`.

use std::io::Write;
use std::path::PathBuf;

use landkiln::Error;
use landkiln::export::{Encoding, Export, Instancing, Target};

use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::{interrupt, values};

const EXAMPLES: &str = "\
Examples:
  landkiln export world --to godot -o godot
  landkiln export world --to unity -o unity
  landkiln export world --to unreal --size 2017 -o unreal
  landkiln export world --to gltf --error 2 -o mesh
  landkiln export world --to xyz --encoding terrarium -o tiles

The numbers to import with are printed, and saved in import.txt and export.json. Only `tiled` needs an adapter;
an engine's textures are baked on one if there is one.";

/// Convert a world for an engine or a web map
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The world folder
    dir: PathBuf,
    /// unity, unreal, godot, minecraft-world, minecraft (for WorldPainter), gltf, xyz, tiled, png16, r16, exr, cog, or
    /// cube for a planet
    #[arg(long, value_name = "TARGET")]
    to: Target,
    /// The folder to write [default: the target's name]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Samples along the longer side, rounded to what the target takes. Texels for gltf and cube, tiles for tiled
    /// [default: from the world's size]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    size: Option<u32>,
    /// Split into tiles of at most N samples a side. For tiled, the pixels of a tile [default: the target's limit; 32]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    tile: Option<u32>,
    /// Make neighbouring tiles share an edge, as Unreal 4 wants. Unity's always do
    #[arg(long)]
    overlap: bool,
    /// The metres that 16-bit samples span [default: the world's lowest and highest]
    #[arg(long, value_name = "MIN:MAX", value_parser = values::range, allow_hyphen_values = true)]
    range: Option<[f64; 2]>,
    /// Replace an export that is already there
    #[arg(long)]
    force: bool,
    /// For an engine, write only the terrain: no materials, textures, masks, water, splines, things or project
    #[arg(long)]
    bare: bool,
    /// For an engine, the pixels along the side of each material's texture, or 0 for none [default: 1024]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    texture_size: Option<u32>,
    /// gltf: add trees and other things, as `gpu` instances or as plain `nodes`, which any program reads
    #[arg(long, value_name = "HOW", num_args = 0..=1, default_missing_value = "gpu", help_heading = "For one target")]
    trees: Option<Instancing>,
    /// gltf: the most that the mesh may miss any cell by [default: about a thousandth of the relief]
    #[arg(long, value_name = "METRES", allow_negative_numbers = true, help_heading = "For one target")]
    error: Option<f64>,
    /// minecraft, minecraft-world: the height of a block [default: from its width, and what fits the build limits]
    #[arg(long, value_name = "METRES", allow_negative_numbers = true, help_heading = "For one target")]
    block: Option<f64>,
    /// xyz: terrain-rgb or terrarium [default: terrain-rgb]
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = "For one target")]
    encoding: Option<Encoding>,
    /// xyz: where the world's middle lies, in degrees [default: 0,0]
    #[arg(long, alias = "center", value_name = "LON,LAT", value_parser = values::degrees, allow_hyphen_values = true, help_heading = "For one target")]
    centre: Option<[f64; 2]>,
    /// xyz: stretch the world over the whole map, instead of keeping its true size
    #[arg(long, help_heading = "For one target")]
    fill: bool,
    /// tiled, engines: bake the textures on the best adapter whose name, backend or kind contains this
    #[arg(long, value_name = "NAME", help_heading = "For one target")]
    adapter: Option<String>,
}

fn encoding(name: &str) -> landkiln::Result<Encoding> {
    if name == "mapbox" { Ok(Encoding::TerrainRgb) } else { name.parse() }
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let mut export = Export::new(arguments.to)
        .overlap(arguments.overlap)
        .fill(arguments.fill)
        .bare(arguments.bare)
        .force(arguments.force)
        .adapter(arguments.adapter.as_deref().unwrap_or_default())
        .cancel(interrupt::watch())
        .on_event(|event| console.show(event, [0, 1]));
    export = arguments.size.into_iter().fold(export, Export::size);
    export = arguments.tile.into_iter().fold(export, Export::tile);
    export = arguments.texture_size.into_iter().fold(export, Export::texture_size);
    export = arguments.trees.into_iter().fold(export, Export::trees);
    export = arguments.error.into_iter().fold(export, Export::error);
    export = arguments.block.into_iter().fold(export, Export::block);
    export = arguments.encoding.into_iter().fold(export, Export::encoding);
    export = arguments.range.into_iter().fold(export, |export, [low, high]| export.range(low, high));
    export = arguments.centre.into_iter().fold(export, |export, [east, north]| export.centre(east, north));
    let output = arguments.output.clone().unwrap_or_else(|| arguments.to.name().into());
    let numbers = console.with_bar(|| export.write(&arguments.dir, &output)).map_err(|error| match error {
        // Here a damaged world is the input, not something that went wrong on the way.
        Error::Damaged(message) => Failure::input(message),
        other => other.into(),
    })?;
    // They are saved too, so a closed pipe loses nothing.
    let _ = write!(std::io::stdout(), "{numbers}");
    console.say(format_args!("Wrote {}", output.display()));
    Ok(())
}
