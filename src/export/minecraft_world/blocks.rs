//! The block states that a save is built of, by their names in Java Edition 1.20.1.

use serde::ser::{Serialize, SerializeMap, Serializer};

/// The release whose format is written, and its number. Later ones convert it as they open it.
pub const VERSION: &str = "1.20.1";
pub const DATA_VERSION: i32 = 3465;

type Properties = &'static [(&'static str, &'static str)];

const UPRIGHT: Properties = &[("axis", "y")];
const NO_SNOW: Properties = &[("snowy", "false")];
const YOUNG: Properties = &[("age", "0")];
/// As if a player had placed them, so that they never decay.
const LEAVES: Properties = &[("distance", "7"), ("persistent", "true"), ("waterlogged", "false")];

const fn door(facing: &'static str, half: &'static str) -> [(&'static str, &'static str); 5] {
    [("facing", facing), ("half", half), ("hinge", "left"), ("open", "false"), ("powered", "false")]
}

macro_rules! blocks {
    ($($variant:ident = $name:literal $($properties:expr)?,)+) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Block { $($variant,)+ }

        impl Block {
            /// Its id, and all its properties.
            pub fn state(self) -> (&'static str, Option<Properties>) {
                match self { $(Self::$variant => (concat!("minecraft:", $name), None$(.or(Some::<Properties>(const { $properties })))?),)+ }
            }
        }
    };
}

blocks! {
    Air = "air",
    Bedrock = "bedrock",
    Water = "water" &[("level", "0")],
    FlowingWater = "water" &[("level", "1")],
    FallingWater = "water" &[("level", "8")],

    Stone = "stone",
    Deepslate = "deepslate" UPRIGHT,
    Andesite = "andesite",
    Diorite = "diorite",
    Granite = "granite",
    Tuff = "tuff",
    Calcite = "calcite",
    Basalt = "smooth_basalt",
    Blackstone = "blackstone",
    Dripstone = "dripstone_block",
    PackedMud = "packed_mud",
    Sandstone = "sandstone",
    RedSandstone = "red_sandstone",
    Terracotta = "terracotta",
    WhiteTerracotta = "white_terracotta",
    OrangeTerracotta = "orange_terracotta",
    YellowTerracotta = "yellow_terracotta",
    RedTerracotta = "red_terracotta",
    BrownTerracotta = "brown_terracotta",
    LightGreyTerracotta = "light_gray_terracotta",

    CoalOre = "coal_ore",
    IronOre = "iron_ore",
    CopperOre = "copper_ore",
    GoldOre = "gold_ore",
    LapisOre = "lapis_ore",
    RedstoneOre = "redstone_ore" &[("lit", "false")],
    DiamondOre = "diamond_ore",
    EmeraldOre = "emerald_ore",
    DeepCoalOre = "deepslate_coal_ore",
    DeepIronOre = "deepslate_iron_ore",
    DeepCopperOre = "deepslate_copper_ore",
    DeepGoldOre = "deepslate_gold_ore",
    DeepLapisOre = "deepslate_lapis_ore",
    DeepRedstoneOre = "deepslate_redstone_ore" &[("lit", "false")],
    DeepDiamondOre = "deepslate_diamond_ore",
    DeepEmeraldOre = "deepslate_emerald_ore",

    Turf = "grass_block" NO_SNOW,
    SnowyTurf = "grass_block" &[("snowy", "true")],
    Podzol = "podzol" NO_SNOW,
    Moss = "moss_block",
    Dirt = "dirt",
    CoarseDirt = "coarse_dirt",
    Sand = "sand",
    RedSand = "red_sand",
    Gravel = "gravel",
    Clay = "clay",
    Snow = "snow_block",
    SnowLayer = "snow" &[("layers", "1")],
    PackedIce = "packed_ice",

    Path = "dirt_path",
    Cobblestone = "cobblestone",
    MossyCobblestone = "mossy_cobblestone",
    Planks = "oak_planks",
    DarkSlab = "spruce_slab" &[("type", "bottom"), ("waterlogged", "false")],
    Post = "stripped_spruce_log" UPRIGHT,
    DarkPlanks = "spruce_planks",
    PalePlanks = "birch_planks",
    Bricks = "bricks",
    Glass = "glass",
    Torch = "torch",
    CraftingTable = "crafting_table",
    LowerDoorSouth = "oak_door" &door("south", "lower"),
    UpperDoorSouth = "oak_door" &door("south", "upper"),
    LowerDoorEast = "oak_door" &door("east", "lower"),
    UpperDoorEast = "oak_door" &door("east", "upper"),

    OakLog = "oak_log" UPRIGHT,
    BirchLog = "birch_log" UPRIGHT,
    SpruceLog = "spruce_log" UPRIGHT,
    CherryLog = "cherry_log" UPRIGHT,
    AcaciaLog = "acacia_log" UPRIGHT,
    JungleLog = "jungle_log" UPRIGHT,
    DarkOakLog = "dark_oak_log" UPRIGHT,
    OakLeaves = "oak_leaves" LEAVES,
    BirchLeaves = "birch_leaves" LEAVES,
    SpruceLeaves = "spruce_leaves" LEAVES,
    CherryLeaves = "cherry_leaves" LEAVES,
    AcaciaLeaves = "acacia_leaves" LEAVES,
    JungleLeaves = "jungle_leaves" LEAVES,
    DarkOakLeaves = "dark_oak_leaves" LEAVES,
    Shrub = "azalea_leaves" LEAVES,

    Grass = "grass",
    Fern = "fern",
    Dandelion = "dandelion",
    Poppy = "poppy",
    Daisy = "oxeye_daisy",
    Cornflower = "cornflower",
    Berries = "sweet_berry_bush" &[("age", "3")],
    Pumpkin = "pumpkin",
    Melon = "melon",
    DeadBush = "dead_bush",
    Cactus = "cactus" YOUNG,
    SugarCane = "sugar_cane" YOUNG,
    Seagrass = "seagrass",
}

impl Block {
    /// Whether grass, flowers and trees stay on it.
    pub fn is_fertile(self) -> bool {
        matches!(self, Self::Turf | Self::SnowyTurf | Self::Podzol | Self::Moss | Self::Dirt | Self::CoarseDirt)
    }

    pub fn is_sand(self) -> bool {
        matches!(self, Self::Sand | Self::RedSand)
    }

    /// What lies under it, when it is the top of the ground.
    pub fn subsoil(self) -> Self {
        if self.is_fertile() { Self::Dirt } else { self }
    }

    /// The one of `choices` that is nearest to a colour.
    pub fn nearest<'a>(colour: [u8; 3], choices: impl IntoIterator<Item = &'a (Self, [u8; 3])>) -> Self {
        let miss = |own: [u8; 3]| {
            let [red, green, blue] = [0, 1, 2].map(|part| i32::from(own[part]) - i32::from(colour[part]));
            // A wrong hue shows more than a wrong tone.
            (red + green + blue).pow(2) + 6 * ((red - green).pow(2) + (green - blue).pow(2))
        };
        choices.into_iter().min_by_key(|choice| miss(choice.1)).map_or(Self::Stone, |choice| choice.0)
    }
}

/// Rocks, each with about the mean colour that it has in the game.
pub const ROCKS: &[(Block, [u8; 3])] = &[
    (Block::Stone, [125, 125, 125]),
    (Block::Diorite, [188, 188, 188]),
    (Block::Granite, [149, 103, 85]),
    (Block::Tuff, [108, 109, 102]),
    (Block::Calcite, [223, 224, 220]),
    (Block::Basalt, [72, 72, 78]),
    (Block::Blackstone, [42, 36, 41]),
    (Block::Dripstone, [134, 107, 92]),
    (Block::PackedMud, [142, 106, 79]),
    (Block::Sandstone, [216, 203, 155]),
    (Block::RedSandstone, [186, 99, 29]),
    (Block::Terracotta, [152, 94, 67]),
    (Block::WhiteTerracotta, [209, 178, 161]),
    (Block::OrangeTerracotta, [161, 83, 37]),
    (Block::YellowTerracotta, [186, 133, 35]),
    (Block::RedTerracotta, [143, 61, 46]),
    (Block::BrownTerracotta, [77, 51, 35]),
    (Block::LightGreyTerracotta, [135, 106, 97]),
];

struct Compound(Properties);

impl Serialize for Compound {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().copied())
    }
}

/// An entry of a section's palette.
impl Serialize for Block {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let ((name, properties), mut entry) = (self.state(), serializer.serialize_map(None)?);
        entry.serialize_entry("Name", name)?;
        if let Some(properties) = properties {
            entry.serialize_entry("Properties", &Compound(properties))?;
        }
        entry.end()
    }
}
