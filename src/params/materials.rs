//! The names of the built-in materials and textures, which worlds and atlases both use.

use super::schema::choice;

/// The built-in materials, the lowest first. `picture/cover.wgsl` knows them by their places.
pub const MATERIALS: [&str; 9] =
    ["soil", "grass", "forest_floor", "scree", "river_bed", "cliff", "sand", "snow", "road"];

choice! {
    /// A texture in `assets/textures`.
    BuiltinTexture {
        /// Coarse crystalline rock.
        Granite = "granite",
        /// Bedded and jointed rock.
        Sandstone = "sandstone",
        /// Pale rock that rain has etched.
        Limestone = "limestone",
        /// Dark lava with gas holes.
        Basalt = "basalt",
        /// Volcanic ash and cinders.
        Ash = "ash",
        /// Broken stones.
        Scree = "scree",
        /// The worn stones of a river's bed.
        Pebbles = "pebbles",
        /// Rippled sand.
        Sand = "sand",
        /// Mud that has dried and cracked.
        Mud = "mud",
        /// Bare earth.
        Soil = "soil",
        /// A meadow.
        Grass = "grass",
        /// Fallen leaves and twigs.
        ForestFloor = "forest-floor",
        /// Wind-packed snow.
        Snow = "snow",
        /// Glacier ice.
        Ice = "ice",
        /// A dirt road.
        Road = "road",
    }
}
