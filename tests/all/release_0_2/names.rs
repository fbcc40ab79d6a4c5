//! The variants of the public enums, and what each is called.

use landkiln::export::{self, Target};
use landkiln::{AdapterKind, Encoding, Layer, Report};

const LAYERS: [(Layer, &str, &str, &str, usize); 21] = [
    (Layer::Height, "height", "height.tif", "m", 1),
    (Layer::Height16, "height16", "height16.png", "m", 1),
    (Layer::Land, "land", "land.png", "mask", 1),
    (Layer::Pattern, "pattern", "pattern.png", "concentration", 1),
    (Layer::Map, "map", "map.png", "sRGB", 3),
    (Layer::Normal, "normal", "normal.png", "direction", 3),
    (Layer::Flow, "flow", "flow.tif", "m2", 1),
    (Layer::Water, "water", "water.tif", "m", 1),
    (Layer::Wear, "wear", "wear.tif", "m", 1),
    (Layer::Deposit, "deposit", "deposit.tif", "m", 1),
    (Layer::Temperature, "temperature", "temperature.tif", "degC", 1),
    (Layer::Rain, "rain", "rain.tif", "mm/year", 1),
    (Layer::Wind, "wind", "wind.tif", "m/s", 2),
    (Layer::Biome, "biome", "biome.png", "id", 1),
    (Layer::Splat, "splat", "splat.png", "weight", 4),
    (Layer::Features, "features", "features.geojson", "map coordinates", 0),
    (Layer::Zones, "zones", "zones.png", "id", 1),
    (Layer::Fantasy, "fantasy", "fantasy.png", "sRGB", 3),
    (Layer::FantasySvg, "fantasy_svg", "fantasy.svg", "drawing", 0),
    (Layer::Scatter, "scatter", "scatter.csv", "map coordinates", 0),
    (Layer::Globe, "globe", "globe.png", "sRGB", 0),
];

#[test]
fn every_layer_keeps_its_name_file_unit_channels_and_order() {
    for (layer, name, file, unit, channels) in LAYERS {
        assert_eq!((layer.name(), layer.file(), layer.unit(), layer.channels()), (name, file, unit, channels));
        assert!(name.parse::<Layer>().unwrap() == layer && Layer::ALL.contains(&layer), "{name}");
    }
    assert!(LAYERS.map(|layer| layer.0).is_sorted());
}

#[test]
fn every_export_target_keeps_its_name() {
    for (target, name) in [
        (Target::Unity, "unity"),
        (Target::Unreal, "unreal"),
        (Target::Godot, "godot"),
        (Target::Minecraft, "minecraft"),
        (Target::Gltf, "gltf"),
        (Target::Xyz, "xyz"),
        (Target::Tiled, "tiled"),
        (Target::Cube, "cube"),
        (Target::Png16, "png16"),
        (Target::R16, "r16"),
        (Target::Exr, "exr"),
    ] {
        assert_eq!((target.name(), name.parse().ok()), (name, Some(target)));
        assert!(Target::ALL.contains(&target), "{name}");
    }
}

#[test]
fn every_encoding_keeps_its_names() {
    for (encoding, name) in [(export::Encoding::TerrainRgb, "terrain-rgb"), (export::Encoding::Terrarium, "terrarium")]
    {
        assert_eq!((encoding.name(), name.parse().ok()), (name, Some(encoding)));
        assert!(export::Encoding::ALL.contains(&encoding), "{name}");
    }
    for (encoding, name) in [
        (Encoding::Terrarium, "terrarium"),
        (Encoding::TerrainRgb, "terrain-rgb"),
        (Encoding::TerrainRgb, "mapbox"),
        (Encoding::LittleEndian, "little-endian"),
        (Encoding::BigEndian, "big-endian"),
    ] {
        assert_eq!(name.parse().ok(), Some(encoding));
    }
}

#[test]
fn the_kinds_of_adapter_keep_their_order() {
    assert!([AdapterKind::Discrete, AdapterKind::Integrated, AdapterKind::Other, AdapterKind::Software].is_sorted());
}

#[test]
fn a_report_keeps_its_members_in_json() {
    let json = serde_json::to_value(Report::default()).unwrap();
    let members = "adapter passes peak_gpu_bytes dispatches submissions readbacks texture_bytes transfer_bytes \
        waiting_seconds tiles tile_size halo_share";
    assert_eq!(members.split(' ').find(|member| json.get(member).is_none()), None);
}
