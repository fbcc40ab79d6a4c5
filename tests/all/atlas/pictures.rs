//! Images, worlds and patterns in transitions, and the keys that shape their surface.

use std::f64::consts::TAU;

use landkiln::Error;
use landkiln::atlas::{Job, Recipe};

use super::blobs::each_join;
use super::terrain::{MAPS, joins};
use super::{Atlas, BLUE, GPU, Picture, RED};

const SETTINGS: &str = "atlas = { tile = 32, ktx2 = 'none' }\n";
const GROUND: &str = "[[entry]]\nname = 'ground'\nkind = 'noise'\ncolours = ['#0000ff']\nrelief = 0\n";

/// Red and green waves that tile.
fn waves(side: usize) -> Picture {
    let wave = |at: usize| (128.0 + 100.0 * (TAU * at as f64 / side as f64).sin()) as u8;
    Picture::new([side; 2], |x, y| [wave(x), wave(y), 0, 255])
}

fn transition(between: &str, set: &str) -> String {
    format!("[[entry]]\nname = '{set}'\nkind = 'transition'\nbetween = {between}\nset = '{set}'\n")
}

#[test]
fn a_picture_keeps_its_pixels_in_a_transition_and_has_a_ragged_edge_that_joins() {
    let (scratch, picture) = (tempfile::tempdir().unwrap(), waves(32));
    let sets = ["corner", "blob"].map(|set| transition("['ground', 'waves']", set)).concat();
    let atlas = Atlas::bake(&format!("{SETTINGS}{GROUND}{}{sets}", picture.entry(scratch.path(), "waves")));
    let frames = atlas.frames("atlas.png");
    assert!(["waves", "corner/1111", "blob/255"].iter().all(|name| frames[*name] == picture));
    let half = &frames["corner/1100"];
    assert!(half.part([0, 0, 32, 3]) == picture.part([0, 0, 32, 3]));
    assert!(half.part([0, 29, 32, 3]) == frames["ground"].part([0, 29, 32, 3]));
    let depths: Vec<_> = (0..32).map(|x| (0..32).filter(|&y| half.at(x, y)[2] < 128).count()).collect();
    assert!(depths.iter().max().unwrap() - depths.iter().min().unwrap() >= 3, "{depths:?}");
    for map in MAPS {
        each_join(&atlas, map, ["blob", "ground"], |pair, north, south| assert!(joins(north, south), "{pair}"));
    }
    let corner_set = &atlas.json("atlas.tsj")["wangsets"][0];
    assert_eq!(corner_set["colors"][1]["name"], "waves");
    assert_eq!(corner_set["wangtiles"].as_array().unwrap().len(), 2 + 16);
}

#[test]
fn four_kinds_of_entry_meet_in_one_tile_and_a_large_picture_shrinks_to_it() {
    let scratch = tempfile::tempdir().unwrap();
    let image = Picture::new([100, 100], |_, _| RED).entry(scratch.path(), "red");
    let atlas = Atlas::bake(&format!(
        "atlas = {{ tile = 32, variants = 2, light = 0, ktx2 = 'none' }}\n{GROUND}{image}{}
        [[entry]]\nname = 'spots'\nkind = 'gray-scott'\nsteps = 20\ncolours = ['#00ff00']
        [[entry]]\nname = 'chart'\nkind = 'world'\nfrom = 'ising-map'\nising.sweeps = 2",
        transition("['ground', 'red', 'spots', 'chart']", "corner")
    ));
    let frames = atlas.frames("atlas.png");
    let corners = [[0, 0], [31, 0], [0, 31], [31, 31]].map(|[x, y]| frames["corner/0123"].at(x, y));
    assert_eq!(corners, [BLUE, RED, [0, 255, 0, 255], frames["chart"].at(31, 31)]);
    assert_eq!(frames.len(), 2 + 3 + 256);
}

#[test]
fn relief_roughness_and_liquid_shape_a_picture_and_roughness_a_noise() {
    let scratch = tempfile::tempdir().unwrap();
    let (image, edge) = (waves(128).entry(scratch.path(), "waves"), transition("['ground', 'waves']", "corner"));
    let [usual, changed] = [["", ""], ["roughness = 0.25\n", "roughness = 0.5\nrelief = 0\nliquid = true\n"]]
        .map(|[noise, picture]| Atlas::bake(&format!("atlas.ktx2 = 'none'\n{GROUND}{noise}{image}{picture}{edge}")));
    let at = |atlas: &Atlas, map: &str, name: &str| atlas.frames(map)[name].at(0, 0);
    let roughness = |atlas| ["ground", "waves"].map(|name| at(atlas, "atlas-roughness.png", name)[0]);
    assert_eq!([roughness(&usual), roughness(&changed)], [[206, 206], [51, 103]]);
    // At its north-west corner the picture grows brighter to the south, so the ground faces north.
    assert!(at(&usual, "atlas-normal.png", "waves")[1] > 130);
    assert_eq!(at(&changed, "atlas-normal.png", "waves"), [128, 128, 255, 255]);
    let has_foam = |atlas: &Atlas| {
        atlas.frames("atlas.png")["corner/1100"].pixels.iter().any(|pixel| pixel.iter().all(|&part| part > 150))
    };
    assert!(has_foam(&changed) && !has_foam(&usual));
}

#[test]
fn what_cannot_be_in_a_transition_is_refused_with_its_name_and_line() {
    let scratch = tempfile::tempdir().unwrap();
    let image = |size, alpha| Picture::new(size, |_, _| [9, 9, 9, alpha]).entry(scratch.path(), "it");
    let other = |keys: &str| format!("[[entry]]\nname = 'it'\n{keys}\n");
    let refuses = |entry: String, edge: &str, words: [&str; 3]| {
        let (path, output) = (scratch.path().join("bad.toml"), scratch.path().join("out"));
        std::fs::write(&path, format!("{SETTINGS}{edge}{entry}{GROUND}")).unwrap();
        let refused = Recipe::load(&path).and_then(|recipe| Job::new(&recipe).bake(&GPU, &output));
        let says = |cause: &str| words.iter().all(|word| cause.contains(word));
        assert!(matches!(&refused, Err(Error::Input(cause)) if says(cause)), "{words:?}: {refused:?}");
        assert!(!output.exists());
    };
    let edge = &transition("['ground', 'it']", "blob");
    refuses(image([64, 32], 255), edge, ["line 7", "entry `it`", "32x16 pixels"]);
    refuses(image([4, 4], 255), edge, ["line 7", "entry `it`", "at least 8"]);
    refuses(image([32, 32], 200), edge, ["line 10", "entry `it`", "opaque"]);
    refuses(image([16, 16], 255), edge, ["line 2", "entry `blob`", "`it` has 16. A picture is never enlarged"]);
    refuses(other("kind = 'gray-scott'\nvariants = 2"), edge, ["line 7", "entry `it`", "would not join"]);
    refuses(other("kind = 'tree'"), edge, ["line 2", "entry `blob`", "no seamless entry or picture is named `it`"]);
    let three = other("kind = 'noise'\n[[entry]]\nname = 'more'\nkind = 'noise'");
    refuses(three, &transition("['ground', 'it', 'more']", "blob"), ["line 2", "entry `blob`", "a blob set has two"]);
    refuses(other("kind = 'noise'"), &transition("['ground', 'it']", "edge"), ["line 6", "entry `edge`", "\"blob\""]);
}
