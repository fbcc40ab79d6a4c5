//! Trimming, alpha and packing.

use super::{Atlas, Picture, RED, rect};

#[test]
fn the_sprites_are_whole_tightly_trimmed_and_fill_85_percent_of_a_page() {
    let atlas = Atlas::bake("extends = 'sprites'\nseed = 3\natlas.ktx2 = 'none'");
    let (json, frames) = (atlas.json("atlas.json"), atlas.frames("atlas.png"));
    let covered: usize = frames.values().map(|frame| frame.pixels.len()).sum();
    let fill = covered as f64 / Picture::open(&atlas.path("atlas.png")).pixels.len() as f64;
    assert!(frames.len() == 200 && fill >= 0.85 && fill == atlas.baked.fill, "{} fill {fill}", frames.len());
    for (name, frame) in &frames {
        let [x, y, width, height] = rect(&json["frames"][name]["spriteSourceSize"]);
        let side = json["frames"][name]["sourceSize"]["w"].as_u64().unwrap() as usize;
        assert!(x > 0 && y > 0 && x + width < side && y + height < side, "{name} is cut off by its square");
        let sides = [[0, 0, width, 1], [0, height - 1, width, 1], [0, 0, 1, height], [width - 1, 0, 1, height]];
        assert!(sides.iter().all(|side| frame.part(*side).pixels.iter().any(|pixel| pixel[3] > 0)), "{name}");
        assert!(frame.pixels.iter().any(|pixel| pixel[3] == 255), "{name} is nowhere opaque");
        let black = frame.pixels.iter().filter(|pixel| **pixel == [0; 4]).count();
        assert!(100 * black < frame.pixels.len(), "{name} is black where it is clear");
    }
    let distinct: std::collections::BTreeSet<_> = frames.values().map(|frame| &frame.pixels).collect();
    assert_eq!(distinct.len(), 200);
}

#[test]
fn trimming_keeps_the_place_of_what_is_visible() {
    let scratch = tempfile::tempdir().unwrap();
    let speck = Picture::new([40, 30], |x, y| if (7..12).contains(&x) && (20..30).contains(&y) { RED } else { [0; 4] });
    let entries = [
        speck.entry(scratch.path(), "cut"),
        speck.entry(scratch.path(), "kept") + "trim = false\n",
        Picture::new([9, 9], |_, _| [0; 4]).entry(scratch.path(), "empty"),
    ];
    let json = Atlas::bake(&entries.concat()).json("atlas.json");
    for (name, part, trimmed) in
        [("cut", [7, 20, 5, 10], true), ("kept", [0, 0, 40, 30], false), ("empty", [0, 0, 1, 1], true)]
    {
        let frame = &json["frames"][name];
        assert_eq!((rect(&frame["spriteSourceSize"]), frame["trimmed"].as_bool()), (part, Some(trimmed)), "{name}");
    }
}

#[test]
fn what_passes_the_page_limit_goes_on_further_pages_that_name_one_another() {
    let entries = "entry = [
        { name = 'tile', kind = 'noise', variants = 20 },
        { name = 'odd', kind = 'noise', sweep.size = { from = 9, to = 67, steps = 30 } },
    ]";
    let one = Atlas::bake(&format!("atlas.tile = 24\n{entries}")).frames("atlas.png");
    let many = Atlas::bake(&format!("atlas = {{ tile = 24, page = 200, power_of_two = true }}\n{entries}"));
    let first = many.json("atlas.json");
    let others = first["meta"]["related_multi_packs"].as_array().unwrap().iter().map(|name| name.as_str().unwrap());
    let mut found = std::collections::BTreeMap::new();
    for json in others.chain(["atlas.json"]).map(|name| many.json(name)) {
        let page = Picture::open(&many.path(json["meta"]["image"].as_str().unwrap()));
        assert!(page.size.iter().all(|side| *side <= 128 && side.is_power_of_two()), "{:?}", page.size);
        for (name, frame) in json["frames"].as_object().unwrap() {
            assert!(found.insert(name.clone(), page.part(rect(&frame["frame"]))).is_none());
        }
    }
    assert!(many.baked.pages.len() > 3 && one.len() == 50 && found == one);
    assert!(one["tile/0"] != one["tile/1"]);
}
