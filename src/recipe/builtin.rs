//! The recipes that ship in the binary.

/// Name and TOML of each, the default first. The first line of the TOML describes it.
pub const BUILTINS: &[(&str, &str)] = &[
    ("island", include_str!("../../assets/recipes/island.toml")),
    ("archipelago", include_str!("../../assets/recipes/archipelago.toml")),
    ("continents", include_str!("../../assets/recipes/continents.toml")),
    ("terra", include_str!("../../assets/recipes/terra.toml")),
    ("level", include_str!("../../assets/recipes/level.toml")),
    ("canyon", include_str!("../../assets/recipes/canyon.toml")),
    ("badlands", include_str!("../../assets/recipes/badlands.toml")),
    ("alps", include_str!("../../assets/recipes/alps.toml")),
    ("fjords", include_str!("../../assets/recipes/fjords.toml")),
    ("volcano", include_str!("../../assets/recipes/volcano.toml")),
    ("dunes", include_str!("../../assets/recipes/dunes.toml")),
    ("lowland", include_str!("../../assets/recipes/lowland.toml")),
    ("karst", include_str!("../../assets/recipes/karst.toml")),
    ("four-equations", include_str!("../../assets/recipes/four-equations.toml")),
    ("ising-map", include_str!("../../assets/recipes/ising-map.toml")),
    ("dungeon", include_str!("../../assets/recipes/dungeon.toml")),
    ("planet", include_str!("../../assets/recipes/planet.toml")),
    ("planet-desert", include_str!("../../assets/recipes/planet-desert.toml")),
    ("planet-ice", include_str!("../../assets/recipes/planet-ice.toml")),
    ("planet-lava", include_str!("../../assets/recipes/planet-lava.toml")),
    ("planet-moon", include_str!("../../assets/recipes/planet-moon.toml")),
];

/// The recipe of `erode`. It makes no world, so it is not listed with the others.
pub const EROSION: &str = include_str!("../../assets/recipes/erosion.toml");

/// The TOML of a recipe of `erode`.
pub fn of_erosion(name: &str) -> Option<&'static str> {
    match name {
        "erosion" => Some(EROSION),
        "carve" => Some(include_str!("../../assets/recipes/carve.toml")),
        _ => None,
    }
}

/// The TOML of a built-in.
pub fn text_of(name: &str) -> Option<&'static str> {
    BUILTINS.iter().find(|builtin| builtin.0 == name).map(|builtin| builtin.1)
}

/// The one-line description of a built-in.
pub fn summary(text: &'static str) -> &'static str {
    text.lines().next().unwrap_or_default().trim_start_matches("# ")
}
