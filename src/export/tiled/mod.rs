//! A Tiled map. Each corner of its grid has a terrain, and the atlas gets a tile for each mix of four that occurs.

mod objects;
mod scenery;
mod terrain;

use std::io::Write;

use serde_json::{Value, json};

use super::job::{Estimate, Job, Stage};
use super::numbers::{Numbers, typed};
use crate::atlas::Tileset;
use crate::error::{Result, refuse};
use crate::gpu::{AdapterKind, Gpu};
use objects::Features;
use scenery::Scenery;
use terrain::Terrains;

const FILE: &str = "map.tmj";
/// Tiles along the longer side. A dungeon has one for each cell.
const USUAL_TILES: u32 = 128;
const MAX_TILES: u32 = 4096;
const USUAL_PIXELS: u32 = 32;
const PIXELS: std::ops::RangeInclusive<u32> = 8..=256;
/// Stands in the JSON for the tiles of a layer, which are written a row to a line.
const DATA: &str = "<tiles>";

/// The global id of the tile at a column and row, or 0 for none.
type Tiles<'a> = &'a dyn Fn([u32; 2]) -> u32;

pub fn write(job: &Job) -> Result<Numbers> {
    let pixels = job.options.tile.unwrap_or(USUAL_PIXELS);
    if !PIXELS.contains(&pixels) {
        refuse!("--tile must be from {} to {} pixels for tiled, not {pixels}", PIXELS.start(), PIXELS.end());
    }
    let usual = if job.is("model", "dungeon") { MAX_TILES } else { USUAL_TILES };
    let size @ [columns, rows] = job.sized(job.options.size.unwrap_or(usual).min(job.long_side()).min(MAX_TILES));
    job.note_size(size);
    let seed = job.setting("seed").and_then(|seed| seed.as_str().map_or(seed.to_string(), String::from).parse().ok());
    let (files, bytes) = ([&[FILE][..], &Tileset::FILES].concat(), 7 * columns * rows + 2000 * pixels * pixels);
    job.write(Estimate { files: &files, bytes: bytes.into(), passes: 2 }, |stage| {
        let (mut terrains, features) = (Terrains::of(stage, size)?, Features::read(job, size)?);
        features.paint(&mut terrains);
        let cells = (0..rows).flat_map(|y| (0..columns).map(move |x| [x, y]));
        let tileset = Tileset::new(seed.unwrap_or(0), pixels, cells.map(|cell| terrains.corners(cell)))?;
        let scenery = Scenery::new(&terrains, &features, pixels, seed.unwrap_or(0));
        let gpu = Gpu::open_named(&job.options.adapter)?;
        if gpu.adapter().kind == AdapterKind::Software {
            job.note(format!(
                "{} is a software adapter: it gives the same bytes as a GPU, more slowly",
                gpu.adapter().name
            ));
        }
        let files = tileset.files(&gpu, job.cancel())?;
        files.iter().try_for_each(|(name, bytes)| stage.put(name, bytes))?;
        let described =
            files.iter().find(|file| file.0 == Tileset::FILE).and_then(|file| serde_json::from_slice(&file.1).ok());
        let first_symbol = 1 + described.and_then(|set: Value| set["tilecount"].as_u64()).unwrap_or(0) as u32;
        let ground = |cell| 1 + tileset.tile(terrains.corners(cell), cell);
        let symbols = |cell| scenery.tile(cell).map_or(0, |id| first_symbol + id);
        let mut tiles: Vec<(&str, Tiles)> = vec![("ground", &ground)];
        let mut tilesets = vec![json!({"firstgid": 1, "source": Tileset::FILE})];
        if !job.is("model", "dungeon") {
            scenery.write(stage, &gpu)?;
            tiles.push(("scenery", &symbols));
            tilesets.push(scenery.tileset(first_symbol));
        }
        let (groups, objects) = features.layers(pixels, tiles.len() + 1);
        let layers = (1..).zip(&tiles).map(|(id, (name, _))| {
            json!({
                "type": "tilelayer", "id": id, "name": name, "x": 0, "y": 0, "width": columns, "height": rows,
                "opacity": 1, "visible": true, "data": DATA,
            })
        });
        let layers: Vec<_> = layers.chain(groups).collect();
        let map = json!({
            "type": "map", "version": "1.10", "orientation": "orthogonal", "renderorder": "right-down",
            "infinite": false, "width": columns, "height": rows, "tilewidth": pixels, "tileheight": pixels,
            "nextlayerid": layers.len() + 1, "nextobjectid": objects + 1, "layers": layers, "tilesets": tilesets,
        });
        save(stage, &map, size, &tiles)?;
        let side = job.sides()[0];
        Ok(Numbers::new("Tiled: File > Open")
            .say("File", FILE)
            .add("size", "Tiles east, south", size)
            .add("tile_size", "Pixels of a tile", pixels)
            .add("tile_m", "Metres across a tile", typed(f64::from(side.cells) * side.cell_m / f64::from(columns)))
            .add("terrains", "Terrains", terrains.used()))
    })
}

/// Writes the map, with each layer's tiles in place of its [`DATA`].
fn save(stage: &Stage, map: &Value, [columns, rows]: [u32; 2], layers: &[(&str, Tiles)]) -> Result<()> {
    let (text, mark) = (map.to_string(), json!(DATA).to_string());
    let mut parts = text.splitn(layers.len() + 1, &mark);
    stage.file(FILE, |file| {
        for ((_, tile), before) in layers.iter().zip(&mut parts) {
            write!(file, "{before}[")?;
            for y in 0..rows {
                stage.job.cancel().check().map_err(std::io::Error::other)?;
                let ids: Vec<_> = (0..columns).map(|x| tile([x, y]).to_string()).collect();
                write!(file, "\n{}{}", ids.join(","), if y + 1 < rows { "," } else { "]" })?;
            }
        }
        writeln!(file, "{}", parts.next().unwrap_or_default())
    })
}
