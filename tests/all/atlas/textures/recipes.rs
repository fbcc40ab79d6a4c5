//! Recipes of textures: those in the docs, those that change a built-in, and those that are refused.

use landkiln::Error;
use landkiln::atlas::{Job, Recipe};

use super::super::{Atlas, GPU};

#[test]
fn every_recipe_in_the_docs_bakes() {
    let blocks: Vec<_> = include_str!("../../../../docs/textures.md")
        .split("```")
        .filter_map(|block| block.strip_prefix("toml"))
        .collect();
    assert!(blocks.len() >= 3 && blocks[0].contains("sandstone") && blocks[0].lines().count() <= 22);
    for block in blocks {
        let (mut recipe, folder) = (Recipe::from_toml(block).unwrap(), tempfile::tempdir().unwrap());
        recipe.set("atlas.texture", 32).unwrap();
        assert_eq!(Recipe::from_toml(&recipe.to_toml()).unwrap().to_toml(), recipe.to_toml());
        assert!(Job::new(&recipe).bake(&GPU, folder.path()).unwrap().textures > 0);
    }
}

#[test]
fn a_layer_of_a_built_in_can_be_changed_or_switched_off() {
    let bake = |keys: &str| {
        let atlas = Atlas::bake(&format!("atlas.texture = 48\n[[entry]]\nname = 'sand'\nkind = 'layers'\n{keys}"));
        atlas.map("sand", "normal")
    };
    let mut recipe = Recipe::load("sand").unwrap();
    recipe.set("atlas.texture", 48).unwrap().set("sand.ripples.height_m", 0).unwrap();
    let (usual, flat) = (bake(""), bake("ripples.height_m = 0"));
    assert!(usual != flat && flat == bake("ripples.enabled = false"));
    assert!(flat == Atlas::bake(&recipe.to_toml()).map("sand", "normal"));
}

#[test]
fn a_bad_entry_is_refused_with_its_name_and_its_line() {
    let shader = |body: &str| format!("b = {{ kind = 'wgsl', text = 'fn new_surface() -> Surface {{ {body} }}' }}");
    for (line, cause) in [
        ("b = { kind = 'nois' }".into(), "`kind` is \"nois\""),
        ("b = { height_m = 1 }".into(), "`kind` is missing"),
        ("b = { kind = 'noise', strech = 2 }".into(), "stretch"),
        ("b = { kind = 'noise', stretch = 0 }".into(), "2048"),
        ("b = { kind = 'noise', height_m = 1.5 }".into(), "must be within 0.5"),
        ("b = { kind = 'stones', length_m = [0.1, nan] }".into(), "length_m"),
        ("b = { kind = 'fill', colours = ['sandy'] }".into(), "colours"),
        ("b = { kind = 'noise', curve = [[1, 0], [0, 1]] }".into(), "first numbers rise"),
        ("b = { kind = 'fill', mask = 'b' }".into(), "no enabled layer under this one is named `b`"),
        ("b = { kind = 'fill', mask = { slope_deg = [50, 10] } }".into(), "the least comes first"),
        ("b = { kind = 'fill', mask = { flow_m2 = [1, 2] } }".into(), "flow_m2"),
        ("b = { kind = 'wgsl' }".into(), "either `file`"),
        ("b = { kind = 'wgsl', file = 'nowhere.wgsl' }".into(), "nowhere.wgsl"),
        (shader("return Surface(i32(0.5 * f32(pixels())), vec3i(), 0);"), "float"),
        (shader("loop { if pixels() > 3 { break; } } return Surface();"), "loop"),
        (shader("return relief_texel(vec2i());"), "relief_texel"),
    ] {
        let text = format!("[[entry]]\nname = 'mine'\nkind = 'layers'\nlayers = ['a', 'b']\na.kind = 'fill'\n{line}\n");
        let Err(Error::Input(message)) = Recipe::from_toml(&text) else { panic!("{line} was taken") };
        assert!(["line 6", "`mine.b", cause].iter().all(|part| message.contains(part)), "{line}: {message}");
    }
}

#[test]
fn layers_and_their_list_must_agree() {
    for (keys, cause) in [
        ("", "it needs `layers`"),
        ("from = 'granit'", "granite"),
        ("layers = ['a', 'a']\na.kind = 'fill'", "`a` twice"),
        ("layers = ['a', 'b']\na.kind = 'fill'", "no table has that name"),
        ("from = 'sand'\nmore.kind = 'fill'", "`more` is not in `layers`"),
    ] {
        let message =
            Recipe::from_toml(&format!("[[entry]]\nname = 'mine'\nkind = 'layers'\n{keys}")).unwrap_err().to_string();
        assert!(message.contains("`mine`") && message.contains(cause), "{keys}: {message}");
    }
}

#[test]
fn textures_whose_files_would_clash_or_be_too_many_are_refused_before_any_is_written() {
    let entry = |name: &str| format!("[[entry]]\nname = '{name}'\nkind = 'layers'\nfrom = 'sand'\n");
    let swept = entry("dune") + "variants = 40\nsweep.size_m = { from = 2, to = 4, steps = 30 }";
    for (text, cause) in [(entry("dune") + &entry("Dune"), "another texture's"), (swept, "at most 1024 textures")] {
        let folder = tempfile::tempdir().unwrap();
        let baked = Recipe::from_toml(&text).and_then(|recipe| Job::new(&recipe).bake(&GPU, folder.path().join("out")));
        assert!(baked.unwrap_err().to_string().contains(cause) && !folder.path().join("out").exists(), "{cause}");
    }
}
