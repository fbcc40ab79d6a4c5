//! A height map for WorldPainter: one pixel for each column of blocks, over the whole build height.

use super::cut::{Cut, Line};
use super::features;
use super::job::{Estimate, Job, Stage};
use super::layer_reader::LayerReader;
use super::minecraft_world::habitat::{self, Habitat};
use super::minecraft_world::layers::Filter;
use super::minecraft_world::shapes::Species;
use super::numbers::{Numbers, spacing, to_digits};
use super::resample::Resampled;
use super::steps::Steps;
use crate::error::Result;
use crate::layer::{Layer, Samples};

/// The blocks that samples 0 and 65535 stand for.
const LEVELS: [f64; 2] = [-64.0, 319.0];
const WATER_LEVEL: f64 = 62.0;
/// Blocks kept free for bedrock below the ground, and for trees above it.
const MARGIN: f64 = 8.0;
/// At its true proportions, land that is tens of metres to a block looks flat in the game.
const EXAGGERATION: f64 = 2.0;
const FILE: &str = "height.png";
const WATER_FILE: &str = "mask-water.png";
const BIOME_FILE: &str = "biomes.png";
/// The mask for each of WorldPainter's layers of trees, with the species that it stands for.
const WOODS: [(&str, &[Species]); 3] = [
    ("mask-deciduous.png", &[Species::Oak, Species::Acacia]),
    ("mask-pine.png", &[Species::Spruce]),
    ("mask-jungle.png", &[Species::Jungle]),
];

/// The Minecraft biome of each pixel, and how thick each kind of wood is there.
fn biome_masks(stage: &Stage, cut: Cut) -> Result<()> {
    let (ids, habitats) = (LayerReader::open(stage, Layer::Biome)?, habitat::by_id(stage.job));
    let write = |name: &str, grey: &dyn Fn(&Habitat) -> u8| {
        let taps = [0, 1].map(|axis| {
            let (side, pixels) = (stage.job.sides()[axis], cut.samples()[axis]);
            let step = f64::from(side.cells) / f64::from(pixels);
            (0..pixels).map(|at| Filter::Nearest.taps(side, (f64::from(at) + 0.5) * step - 0.5, step)).collect()
        });
        let encode = |band: &[f32]| Samples::U8(band.iter().map(|&id| grey(habitats[id as usize])).collect());
        stage.png(name, Resampled::new(&ids, taps), (1, 8), encode)
    };
    write(BIOME_FILE, &|own| own.biome.1)?;
    WOODS.iter().try_for_each(|(name, species)| {
        write(name, &|own| if species.contains(&own.species[0]) { (255.0 * own.wooded) as u8 } else { 0 })
    })
}

/// White wherever a cell that a pixel is made of is wet, so that no stream is lost.
fn water_mask(stage: &Stage, cut: Cut) -> Result<()> {
    let depths = LayerReader::open(stage, Layer::Water)?;
    let encode = |band: &[f32]| Samples::U8(band.iter().map(|&depth| if depth > 0.0 { u8::MAX } else { 0 }).collect());
    stage.png(WATER_FILE, Resampled::new(&depths, cut.taps([0, 0])), (1, 8), encode)
}

/// Warns that water above the sea will be dry, and lists the level to flood each lake to.
fn with_lakes(job: &Job, mut numbers: Numbers, [across_m, block_m]: [f64; 2]) -> Result<Numbers> {
    let (features, mut lakes) = (features::read(job)?, Vec::new());
    for lake in features.iter().filter(|feature| feature.kind() == "lake") {
        let level = (WATER_LEVEL + lake.number("level_m").unwrap_or(0.0) / block_m).round();
        let shore = (lake.points[0] * glam::DVec2::from(job.world.manifest.cell_m) / across_m).as_ivec2();
        if level > WATER_LEVEL && level <= LEVELS[1] {
            let text = format!("{level} for {}, whose shore is at pixel {}, {}", lake.text("name"), shore.x, shore.y);
            numbers = numbers.say("Flood to level", text);
            lakes.push(serde_json::json!({"name": lake.text("name"), "water_level": level, "shore": shore}));
        }
    }
    let is_known_dry =
        job.world.has(Layer::Features) && !features.iter().any(|own| ["river", "lake"].contains(&own.kind()));
    if job.world.has(Layer::Water) && !is_known_dry {
        job.note(format!(
            "WorldPainter imports one water level, so rivers and lakes above the sea come out dry. {WATER_FILE} shows \
             where they lie; --to minecraft-world writes a save with them filled"
        ));
    }
    Ok(numbers.keep("lakes", lakes))
}

pub fn write(job: &Job) -> Result<Numbers> {
    let (sides, long) = (job.sides(), job.options.size.unwrap_or(job.long_side()));
    let extent_m = sides.map(|side| f64::from(side.cells) * side.cell_m);
    let across_m = extent_m[0].max(extent_m[1]) / f64::from(long);
    let cut = Cut::of(|axis| Line::pixels(sides[axis], ((extent_m[axis] / across_m).round() as u32).max(1)));
    let blocks = LEVELS.map(|level| level - WATER_LEVEL);
    let [low, high] = job.shared_heights_m;
    let fitting_m = (low / (blocks[0] + MARGIN)).max(high / (blocks[1] - MARGIN));
    let block_m = job.options.block_m.unwrap_or(to_digits(fitting_m.max(across_m / EXAGGERATION), 3, f64::ceil));
    let steps = Steps::spanning(blocks.map(|blocks| blocks * block_m));
    let passes =
        2 + usize::from(job.world.has(Layer::Water)) + (1 + WOODS.len()) * usize::from(job.world.has(Layer::Biome));
    job.write(Estimate { files: &[FILE], bytes: 2.0 * cut.area(), passes }, |stage| {
        job.note_clipping(steps.range_m());
        Stage::tiles(&stage.heights()?, cut, FILE, |name, heights| stage.png16(name, heights, steps))?;
        let mut numbers = Numbers::new("WorldPainter: File > Import new world > From height map")
            .say("File", FILE)
            .add("scale_percent", "Scale (%)", 100)
            .add("image_levels", "From image: low, high", [0, u16::MAX])
            .add("block_levels", "To Minecraft: low, high", LEVELS)
            .add("water_level", "Water level", WATER_LEVEL)
            .add("size", "Blocks east, south", cut.samples())
            .add("block_width_m", "Metres across a block", spacing(across_m))
            .add("block_height_m", "Metres up a block", block_m)
            .keep("first_row", "north");
        if job.is_window() {
            let offset = job.offset_m([0.0; 2]).map(|metres| (metres / across_m).round() as i64);
            numbers = numbers.add("offset", "Offset: blocks east, south", offset);
        }
        if job.uses(Layer::Splat, "mask") {
            numbers = numbers.say("Masks", stage.weight_maps(cut, "mask")?.join(", "));
        }
        if job.uses(Layer::Biome, "mask of biomes or trees") {
            biome_masks(stage, cut)?;
            numbers = numbers.say("Biomes, by number", BIOME_FILE).say("Trees", WOODS.map(|own| own.0).join(", "));
        }
        if job.uses(Layer::Water, "mask of water") {
            water_mask(stage, cut)?;
            numbers = numbers.say("Water", WATER_FILE);
        }
        with_lakes(job, numbers, [across_m, block_m])
    })
}
