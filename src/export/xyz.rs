//! Web Mercator tiles of heights and of colour. Every zoom is sampled from the world itself, and then encoded.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use serde_json::json;

use super::Encoding;
use super::images::{png, with_alpha};
use super::job::{Estimate, Job, Stage};
use super::layer_reader::LayerReader;
use super::numbers::Numbers;
use super::resample::Resampled;
use super::side::{Side, Taps};
use super::steps::Steps;
use crate::error::{Result, refuse};
use crate::formats::BLOCK;
use crate::grid::Region;
use crate::layer::{Layer, Samples};
use crate::workers;

/// A tile is one band high.
const SIDE: usize = BLOCK as usize;
const EQUATOR_M: f64 = TAU * 6_378_137.0;
/// The deepest zoom that MapLibre asks for.
const MAX_ZOOM: f64 = 24.0;
/// About where Web Mercator ends.
const MAX_LATITUDE: f64 = 85.0;
const HEIGHT_TILES: &str = "{z}/{x}/{y}.png";
const MAP_TILES: &str = "map/{z}/{x}/{y}.png";

/// Degrees east, and south, of a place given in shares of the tile of zoom 0.
fn degrees(axis: usize, share: f64) -> f64 {
    if axis == 0 { 360.0 * share - 180.0 } else { libm::atan(libm::sinh(TAU * share - PI)).to_degrees() }
}

/// The inverse of [`degrees`].
fn share(axis: usize, degrees: f64) -> f64 {
    if axis == 0 { degrees / 360.0 + 0.5 } else { libm::asinh(libm::tan(degrees.to_radians())) / TAU + 0.5 }
}

/// Where the world lies: its two edges along each axis.
enum Place {
    /// Its cells are even steps of longitude and latitude.
    Degrees([[f64; 2]; 2]),
    /// Its cells are even steps on the web map.
    Shares([[f64; 2]; 2]),
}

impl Place {
    fn of(job: &Job) -> Result<Self> {
        let (options, size) = (job.options, job.world.manifest.size.map(f64::from));
        let placed = options.fill || options.centre.is_some();
        if options.fill && options.centre.is_some() {
            refuse!("--fill covers the whole map, so it cannot go with --centre");
        }
        // The edges of the window, from those of the whole world.
        let Region { grid, origin, .. } = job.window;
        let cropped = |whole: [[f64; 2]; 2]| {
            [0, 1].map(|axis| {
                let ([first, last], start) = (whole[axis], f64::from(origin[axis]));
                let shares = [start, start + size[axis]].map(|cells| cells / f64::from(grid.size[axis]));
                shares.map(|share| first * (1.0 - share) + last * share)
            })
        };
        if job.is("model", "planet") || job.is_on_sphere() && job.world.manifest.inputs.is_empty() {
            if options.centre.is_some() {
                refuse!("--centre does not apply to a planet, which covers the whole map");
            }
            let edges @ [_, [north, south]] = cropped([[-180.0, 180.0], [-90.0, 90.0]]);
            if north >= MAX_LATITUDE || south <= -MAX_LATITUDE {
                refuse!("the window lies nearer a pole than {MAX_LATITUDE}°, where the web map ends");
            }
            return Ok(Self::Degrees(edges));
        }
        let georef = job.georef()?;
        if !placed && !georef.keys.is_empty() {
            let ([west, north], [east, south]) = (georef.corner, georef.place(size));
            let turns = 360.0 * ((west + east) / 720.0).round();
            if georef.geographic && west < east && south < north && south < MAX_LATITUDE && north > -MAX_LATITUDE {
                return Ok(Self::Degrees([[west - turns, east - turns], [-north, -south]]));
            }
            job.note("the world's projection is not converted, so it lies at 0°, 0°; --centre LON,LAT moves it".into());
        }
        let [longitude, latitude] = options.centre.unwrap_or_default();
        let extent_m = [0, 1].map(|axis| f64::from(grid.size[axis]) * job.world.manifest.cell_m[axis]);
        let square_m =
            if options.fill { extent_m[0].max(extent_m[1]) } else { EQUATOR_M * libm::cos(latitude.to_radians()) };
        let middle = [share(0, longitude), share(1, -latitude)];
        let edges = cropped([0, 1].map(|axis| [-0.5, 0.5].map(|half| middle[axis] + half * extent_m[axis] / square_m)));
        if !(latitude.abs() < 90.0 && edges.as_flattened().iter().all(|edge| (0.0..=1.0).contains(edge))) {
            refuse!(
                "centred on {longitude}, {latitude} the world runs off the web map; change --centre, or use --fill"
            );
        }
        Ok(Self::Shares(edges))
    }

    /// The world's edges, as shares of the map.
    fn edges(&self, axis: usize) -> [f64; 2] {
        match self {
            Self::Degrees(edges) if axis == 1 => edges[1].map(|edge| share(1, edge.clamp(-89.0, 89.0)).clamp(0.0, 1.0)),
            Self::Degrees(edges) => edges[0].map(|edge| share(0, edge).clamp(0.0, 1.0)),
            Self::Shares(edges) => edges[axis],
        }
    }

    /// How far through the world a place on the map is.
    fn through(&self, axis: usize, share: f64) -> f64 {
        let (place, [first, last]) = match self {
            Self::Degrees(edges) => (degrees(axis, share), edges[axis]),
            Self::Shares(edges) => (share, edges[axis]),
        };
        (place - first) / (last - first)
    }

    /// The columns or rows of the tiles that the world touches.
    fn tiles(&self, axis: usize, zoom: u32) -> Range<u32> {
        let [first, last] = self.edges(axis).map(|edge| edge * f64::from(1 << zoom));
        first as u32..last.ceil() as u32
    }

    /// The pixels of those tiles. One outside the world has no taps.
    fn taps(&self, axis: usize, zoom: u32, side: Side) -> Vec<Taps> {
        let (tiles, cells, pixels) =
            (self.tiles(axis, zoom), f64::from(side.cells), f64::from(1 << zoom) * SIDE as f64);
        let taps = |pixel: u64| {
            let [before, here, after] =
                [0.0, 0.5, 1.0].map(|part| cells * self.through(axis, (pixel as f64 + part) / pixels));
            if (0.0..cells).contains(&here) { side.taps(here - 0.5, after - before) } else { Taps::new() }
        };
        (u64::from(tiles.start) * SIDE as u64..u64::from(tiles.end) * SIDE as u64).map(taps).collect()
    }
}

pub fn write(job: &Job) -> Result<Numbers> {
    let (place, encoding) = (Place::of(job)?, job.options.encoding.unwrap_or(Encoding::TerrainRgb));
    let (name, steps) = match encoding {
        Encoding::TerrainRgb => ("mapbox", Steps { zero_m: -10000.0, step_m: 0.1 }),
        Encoding::Terrarium => ("terrarium", Steps { zero_m: -32768.0, step_m: 1.0 / 256.0 }),
    };
    let ([low, high], top) = (job.heights_m, steps.zero_m + steps.step_m * f64::from((1 << 24) - 1));
    if low < steps.zero_m || high > top {
        let holds = format!("{} holds {} to {top:.0} m", encoding.name(), steps.zero_m);
        refuse!("the world runs from {low:.0} to {high:.0} m, but {holds}; try the other --encoding");
    }
    let ([west, east], [north, south]) = (place.edges(0), place.edges(1));
    let across = f64::from(job.wanted()[0]) / (east - west);
    let deepest = (libm::log2(across / SIDE as f64) - 1e-9).ceil().clamp(0.0, MAX_ZOOM) as u32;
    let tiles: usize = (0..=deepest).map(|zoom| place.tiles(0, zoom).len() * place.tiles(1, zoom).len()).sum();
    let (bytes, passes) = (2.5 * (tiles * SIDE * SIDE) as f64, 2 * (deepest as usize + 1));
    job.write(Estimate { files: &["0/0/0.png", "tiles.json"], bytes, passes }, |stage| {
        pyramid(&stage.heights()?, &place, deepest, HEIGHT_TILES, |metres, _| {
            let rgb = |&height: &f32| (steps.nearest(height) as u32).to_be_bytes().into_iter().skip(1);
            metres.iter().flat_map(rgb).collect()
        })?;
        let bounds = [degrees(0, west), -degrees(1, south), degrees(0, east), -degrees(1, north)];
        let bounds = bounds.map(|edge| (edge * 1e7).round() / 1e7 + 0.0);
        let describe = |stage: &Stage, file: &str, template: &str, encoding: Option<&str>| {
            let mut source = json!({
                "tilejson": "3.0.0", "scheme": "xyz", "tiles": [template], "tileSize": SIDE,
                "minzoom": 0, "maxzoom": deepest, "bounds": bounds,
            });
            encoding.iter().for_each(|encoding| source["encoding"] = json!(encoding));
            stage.put(file, format!("{source:#}\n"))
        };
        describe(stage, "tiles.json", HEIGHT_TILES, Some(name))?;
        let numbers = Numbers::new("MapLibre: a source of type raster-dem")
            .add("tiles", "tiles", HEIGHT_TILES)
            .add("encoding", "encoding", name)
            .add("tile_size", "tileSize", SIDE)
            .add("minzoom", "minzoom", 0)
            .add("maxzoom", "maxzoom", deepest)
            .add("bounds", "bounds", bounds);
        if !job.uses(Layer::Map, "tile of colour") {
            return Ok(numbers);
        }
        pyramid(&LayerReader::open(stage, Layer::Map)?, &place, deepest, MAP_TILES, |colours, inside| {
            let mut pixels = with_alpha(colours, u8::MAX);
            pixels.chunks_mut(4).enumerate().filter(|(at, _)| !inside(*at)).for_each(|(_, pixel)| pixel[3] = 0);
            pixels
        })?;
        describe(stage, "map.json", MAP_TILES, None)?;
        Ok(numbers.add("map_tiles", "tiles, of type raster", MAP_TILES))
    })
}

/// Writes every zoom. `encode` is given a tile's samples, and a test of whether a pixel lies on the world.
fn pyramid(
    source: &LayerReader,
    place: &Place,
    deepest: u32,
    template: &str,
    encode: impl Fn(&[f32], &dyn Fn(usize) -> bool) -> Vec<u8> + Sync,
) -> Result<()> {
    let (stage, sides, tile_row) = (source.stage, source.stage.job.sides(), SIDE * source.channels);
    for zoom in 0..=deepest {
        let taps = [0, 1].map(|axis| place.taps(axis, zoom, sides[axis]));
        let [columns, rows] = [0, 1].map(|axis| taps[axis].iter().map(|taps| !taps.is_empty()).collect::<Vec<_>>());
        for ((y, band), rows) in place.tiles(1, zoom).zip(Resampled::new(source, taps)).zip(rows.chunks(SIDE)) {
            let band = band?;
            workers::map(place.tiles(0, zoom).enumerate(), |(at, x)| {
                let samples: Vec<_> =
                    band.chunks(band.len() / SIDE).map(|row| &row[at * tile_row..][..tile_row]).collect();
                let pixels =
                    encode(&samples.concat(), &|pixel| rows[pixel / SIDE] && columns[at * SIDE + pixel % SIDE]);
                let (pixel, name) =
                    ((pixels.len() / (SIDE * SIDE), 8), template.replace(HEIGHT_TILES, &format!("{zoom}/{x}/{y}.png")));
                stage.file(&name, |file| png(file, [BLOCK; 2], pixel, [Ok(Samples::U8(pixels))], stage.job.cancel()))
            })?;
        }
    }
    Ok(())
}
