//! `level.dat`: the save's name, its spawn, and how the game is to go on past the edge.

use std::io::{self, Write};

use flate2::write::GzEncoder;
use glam::IVec3;
use serde::ser::{Serialize, Serializer};

use super::beyond::Beyond;
use super::blocks::{Block, DATA_VERSION, VERSION};
use super::fit::{MIN_Y, SEA_Y};
use super::rock::STONE_Y;

/// What marks the Anvil format.
const ANVIL: i32 = 19133;
/// Early in the morning, in ticks.
const DAY_TIME: i64 = 1000;
const SURVIVAL: i32 = 0;
const NORMAL_DIFFICULTY: i8 = 2;
/// The blocks of soil under the top one, past the edge.
const SUBSOIL: i32 = 3;

/// An NBT tag. Unlike `fastnbt::Value`, a compound keeps its order, so the bytes repeat.
enum Tag<'a> {
    Byte(i8),
    Int(i32),
    Long(i64),
    Float(f32),
    Text(&'a str),
    List(Vec<Tag<'a>>),
    Compound(Vec<(&'a str, Tag<'a>)>),
}

use Tag::{Byte, Compound, Float, Int, List, Long, Text};

impl Serialize for Tag<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Byte(value) => value.serialize(serializer),
            Int(value) => value.serialize(serializer),
            Long(value) => value.serialize(serializer),
            Float(value) => value.serialize(serializer),
            Text(value) => value.serialize(serializer),
            List(items) => items.serialize(serializer),
            Compound(members) => serializer.collect_map(members.iter().map(|(name, tag)| (name, tag))),
        }
    }
}

/// The settings of the flat generator.
fn flat(beyond: &Beyond) -> Tag<'static> {
    let [top, under] = beyond.ground();
    let rock_y = beyond.y - 1 - SUBSOIL;
    let tops = [
        (Block::Bedrock, MIN_Y),
        (Block::Deepslate, rock_y.min(STONE_Y - 1)),
        (Block::Stone, rock_y),
        (under, beyond.y - 1),
        (top, beyond.y),
        (Block::Water, if beyond.is_sea() { SEA_Y } else { beyond.y }),
    ];
    let mut below = MIN_Y - 1;
    let layers = tops.into_iter().filter_map(|(block, y)| {
        let height = y - std::mem::replace(&mut below, y);
        (height > 0).then(|| Compound(vec![("block", Text(block.state().0)), ("height", Int(height))]))
    });
    Compound(vec![
        ("biome", Text(beyond.habitat.biome.0)),
        ("features", Byte(1)),
        ("lakes", Byte(0)),
        ("layers", List(layers.collect())),
        ("structure_overrides", List(vec![Text("minecraft:strongholds"), Text("minecraft:villages")])),
    ])
}

/// The overworld, and the game's own Nether and End.
fn dimensions(beyond: &Beyond) -> Tag<'static> {
    let dimension = |name, generator| (name, Compound(vec![("type", Text(name)), ("generator", Compound(generator))]));
    let noise = |settings, biomes| {
        vec![("type", Text("minecraft:noise")), ("settings", Text(settings)), ("biome_source", Compound(biomes))]
    };
    let nether = vec![("type", Text("minecraft:multi_noise")), ("preset", Text("minecraft:nether"))];
    Compound(vec![
        dimension("minecraft:overworld", vec![("type", Text("minecraft:flat")), ("settings", flat(beyond))]),
        dimension("minecraft:the_nether", noise("minecraft:nether", nether)),
        dimension("minecraft:the_end", noise("minecraft:end", vec![("type", Text("minecraft:the_end"))])),
    ])
}

pub fn write(file: impl Write, name: &str, seed: u64, spawn: IVec3, beyond: &Beyond) -> io::Result<()> {
    let version =
        vec![("Id", Int(DATA_VERSION)), ("Name", Text(VERSION)), ("Series", Text("main")), ("Snapshot", Byte(0))];
    let generation = vec![
        ("seed", Long(seed as i64)),
        ("generate_features", Byte(1)),
        ("bonus_chest", Byte(0)),
        ("dimensions", dimensions(beyond)),
    ];
    let dragon = vec![("NeedsStateScanning", Byte(1)), ("DragonKilled", Byte(0)), ("PreviouslyKilled", Byte(0))];
    let data = Compound(vec![
        ("version", Int(ANVIL)),
        ("DataVersion", Int(DATA_VERSION)),
        ("Version", Compound(version)),
        ("LevelName", Text(name)),
        // Or the game would choose another spawn.
        ("initialized", Byte(1)),
        ("SpawnX", Int(spawn.x)),
        ("SpawnY", Int(spawn.y)),
        ("SpawnZ", Int(spawn.z)),
        ("SpawnAngle", Float(0.0)),
        ("GameRules", Compound(vec![("spawnRadius", Text("0"))])),
        ("GameType", Int(SURVIVAL)),
        ("Difficulty", Byte(NORMAL_DIFFICULTY)),
        ("hardcore", Byte(0)),
        ("allowCommands", Byte(1)),
        ("Time", Long(0)),
        ("DayTime", Long(DAY_TIME)),
        ("LastPlayed", Long(0)),
        ("DataPacks", Compound(vec![("Enabled", List(vec![Text("vanilla")])), ("Disabled", List(Vec::new()))])),
        ("DragonFight", Compound(dragon)),
        ("WorldGenSettings", Compound(generation)),
    ]);
    let mut gzip = GzEncoder::new(file, flate2::Compression::default());
    gzip.write_all(&fastnbt::to_bytes(&Compound(vec![("Data", data)])).map_err(io::Error::other)?)?;
    gzip.finish().map(drop)
}
