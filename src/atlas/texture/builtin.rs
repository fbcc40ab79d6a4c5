//! The built-in textures. Each is a recipe of one entry in `assets/textures`.

use std::sync::LazyLock;

use crate::atlas::list::AtlasEntries;
use crate::params::materials::BuiltinTexture;
use crate::params::schema::Setting;
use crate::recipe::document::Document;
use crate::recipe::entries::{Entries, Entry, List};

macro_rules! textures {
    ($($name:literal),+) => {
        /// The name and the recipe of each.
        pub const EACH: &[(&str, &str)] = &[$(($name, include_str!(concat!("../../../assets/textures/", $name, ".toml")))),+];
        /// One recipe of them all.
        pub const ALL: &str = concat!(
            "# Textures for 3D engines: rock, stones, sand, soil, plants, snow and ice, each as a set of maps\n",
            $(include_str!(concat!("../../../assets/textures/", $name, ".toml"))),+
        );
    };
}

textures! {
    "granite", "sandstone", "limestone", "basalt", "ash", "scree", "pebbles", "sand", "mud", "soil", "grass",
    "forest-floor", "snow", "ice", "road"
}

static ENTRIES: LazyLock<Entries<AtlasEntries>> = LazyLock::new(|| {
    let mut entries = Entries::default();
    let document = Document::unnumbered(ALL, None, &[AtlasEntries::HEADING]);
    document.and_then(|mut document| entries.merge(&mut document)).expect("the built-ins are tested");
    entries
});

pub fn entry(texture: BuiltinTexture) -> &'static Entry {
    let name = texture.write();
    ENTRIES.iter().find(|entry| name.as_str() == Some(&entry.name)).expect("the built-ins are tested")
}
