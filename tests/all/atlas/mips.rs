//! Extrusion, mips and arrays.

use super::{Atlas, BLUE, Picture, RED};

#[test]
fn godot_gets_one_level_of_the_formats_that_it_loads() {
    use ktx2::Format;
    let atlas =
        Atlas::bake("atlas = { tile = 16, ktx2 = 'godot', array = true }\n[[entry]]\nname = 'rock'\nkind = 'material'");
    for (map, format) in
        [("", Format::BC7_UNORM_BLOCK), ("-normal", Format::BC5_UNORM_BLOCK), ("-height", Format::BC4_UNORM_BLOCK)]
    {
        let header =
            ktx2::Reader::new(std::fs::read(atlas.path(&format!("atlas{map}.ktx2"))).unwrap()).unwrap().header();
        assert_eq!((header.format, header.level_count), (Some(format), 1));
    }
    assert!(!atlas.path("atlas-array.ktx2").exists());
}

/// The texels that a bilinear sample anywhere on or in a frame gives weight to.
fn sampled(level: &Picture, scale: usize, [x, y, width, height]: [usize; 4]) -> Picture {
    let first = |at: usize| (2 * at).saturating_sub(scale) / (2 * scale);
    let end = |at: usize| (2 * at + scale).div_ceil(2 * scale);
    level.part([first(x), first(y), end(x + width) - first(x), end(y + height) - first(y)])
}

#[test]
fn red_beside_blue_stays_pure_at_every_promised_level() {
    let scratch = tempfile::tempdir().unwrap();
    let entry = |index: usize| {
        let (name, colour) = [("red", RED), ("blue", BLUE)][index % 2];
        Picture::new([1 + index * 7 % 40, 1 + index * 13 % 31], |_, _| colour)
            .entry(scratch.path(), &format!("{name}{index}"))
    };
    let mut entries: String = (0..24).map(entry).collect();
    entries += "[[entry]]\nname = 'red'\nkind = 'noise'\ncolours = ['#ff0000']\n";
    entries += "[[entry]]\nname = 'blue'\nkind = 'noise'\ncolours = ['#0000ff']\n";
    // BC7 shares the lowest bit of its end points among the channels.
    for (format, error, mips) in [("rgba8", 0, 0), ("rgba8", 0, 1), ("rgba8", 0, 4), ("bc7", 1, 0), ("bc7", 1, 3)] {
        let settings = format!("tile = 19, light = 0, maps = false, extrude = 1, ktx2 = '{format}', mips = {mips}");
        let atlas = Atlas::bake(&format!("atlas = {{ {settings} }}\n{entries}"));
        let levels = atlas.levels("atlas.ktx2");
        assert_eq!((levels.len(), atlas.rects().len()), (mips + 1, 26));
        for (name, rect) in atlas.rects() {
            let colour = if name.starts_with("red") { RED } else { BLUE };
            for (level, picture) in levels.iter().enumerate() {
                let pure = |texel: &[u8; 4]| (0..4).all(|part| texel[part].abs_diff(colour[part]) <= error);
                assert!(
                    sampled(picture, 1 << level, rect).pixels.iter().all(pure),
                    "{name}, level {level}: {settings}"
                );
            }
        }
    }
}

#[test]
fn the_edge_is_repeated_outward() {
    let scratch = tempfile::tempdir().unwrap();
    let picture = Picture::new([70, 130], |x, y| [x as u8, y as u8, 9, 255]);
    let atlas = Atlas::bake(&format!("atlas.extrude = 5\n{}", picture.entry(scratch.path(), "ramp")));
    let [x, y, ..] = atlas.rects()["ramp"];
    let extruded = Picture::new([80, 140], |x, y| picture.at(x.clamp(5, 74) - 5, y.clamp(5, 134) - 5));
    assert!(Picture::open(&atlas.path("atlas.png")).part([x - 5, y - 5, 80, 140]) == extruded);
}

#[test]
fn mips_average_light_and_give_clear_pixels_no_say() {
    let scratch = tempfile::tempdir().unwrap();
    let chequer = |name, pair: [[u8; 4]; 2]| Picture::new([8, 8], |x, y| pair[(x + y) % 2]).entry(scratch.path(), name);
    let entries = chequer("grey", [[0, 0, 0, 255], [255; 4]]) + &chequer("gauze", [RED, [0, 255, 0, 0]]);
    let atlas = Atlas::bake(&entries);
    let middle =
        |name: &str| atlas.levels("atlas.ktx2")[1].at(atlas.rects()[name][0] / 2 + 1, atlas.rects()[name][1] / 2 + 1);
    // Half of white's light is 188 in sRGB, and 180 with a gamma of 2.
    assert_eq!(middle("grey"), [180, 180, 180, 255]);
    assert_eq!(middle("gauze"), [255, 0, 0, 128]);
    assert!(atlas.frames("atlas.png")["gauze"].pixels.iter().all(|pixel| pixel[..3] == RED[..3]));
}

#[test]
fn an_array_holds_each_tile_at_its_layer_down_to_one_pixel() {
    let atlas = Atlas::bake(
        "atlas = { tile = 24, array = true, light = 0 }
        entry = [
            { name = 'clouds', kind = 'noise', variants = 4 },
            { name = 'red', kind = 'noise', colours = ['#ff0000'] },
            { name = 'small', kind = 'noise', size = 9 },
        ]",
    );
    let (json, levels) = (atlas.json("atlas.json"), atlas.levels("atlas-array.ktx2"));
    assert_eq!(
        levels.iter().map(|level| level.size).collect::<Vec<_>>(),
        [24, 12, 6, 3, 1].map(|side| [side, 5 * side])
    );
    for (png, array) in [("atlas.png", "atlas-array.ktx2"), ("atlas-normal.png", "atlas-array-normal.ktx2")] {
        for (name, frame) in atlas.frames(png).into_iter().filter(|(name, _)| name != "small") {
            let layer = json["frames"][&name]["layer"].as_u64().unwrap() as usize;
            assert!(atlas.levels(array)[0].part([0, 24 * layer, 24, 24]) == frame, "{name} in {array}");
        }
    }
    for Picture { size: [side, _], pixels } in levels {
        let (clouds, red) = pixels.split_at(4 * side * side);
        assert!(red.iter().all(|pixel| *pixel == RED) && clouds.iter().all(|pixel| pixel[0] == pixel[2]));
    }
    landkiln::verify(atlas.path("")).unwrap();
}
