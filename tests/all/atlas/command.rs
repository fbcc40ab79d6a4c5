//! `landkiln atlas`.

use crate::sandbox::Sandbox;

const SMALL: &str = "atlas.tile = 16\n[[entry]]\nname = 'n'\nkind = 'noise'\nvariants = 2\n";

#[test]
fn an_atlas_is_replaced_only_with_force_and_other_files_stay() {
    let sandbox = Sandbox::new();
    sandbox.put("small.toml", SMALL);
    let ran = sandbox.succeeds("atlas small.toml -o out --report report.json");
    assert!(ran.stderr.contains("2 frames on a 40x20 page"), "{}", ran.stderr);
    let first = sandbox.get("out/atlas.png");
    sandbox.put("out/notes.txt", "mine");
    sandbox.fails("atlas small.toml -o out", 2, "--force");
    sandbox.succeeds("atlas small.toml -o out --force --seed 1 --set atlas.maps=false --set atlas.ktx2=none");
    let names: Vec<_> = sandbox.files("out").into_keys().map(|name| name.display().to_string()).collect();
    assert_eq!(names, ["atlas.json", "atlas.png", "atlas.tsj", "landkiln.json", "notes.txt"]);
    assert_ne!(sandbox.get("out/atlas.png"), first);
    sandbox.succeeds("verify out");
}

#[test]
fn extends_changes_named_entries_and_paths_are_relative_to_their_file() {
    let sandbox = Sandbox::new();
    sandbox.put("art/small.toml", SMALL);
    sandbox.succeeds("atlas art/small.toml -o art/first");
    let more = "[[entry]]\nname = 'n'\nvariants = 3\n[[entry]]\nname = 'i'\nkind = 'image'\nfrom = 'first/atlas.png'";
    sandbox.put("art/more.toml", format!("extends = 'small.toml'\n{more}"));
    let ran = sandbox.succeeds("atlas art/more.toml --set n.sweep.octaves=[1,2]");
    assert!(ran.stderr.contains("7 frames"), "{}", ran.stderr);
}

#[test]
fn bad_input_is_refused_by_name_before_any_gpu_is_opened() {
    let sandbox = Sandbox::without_driver();
    sandbox.put("text.png", "not a picture");
    for (line, cause) in [
        ("atlas sprite", "Did you mean `sprites`?"),
        ("atlas none.toml", "cannot read none.toml"),
        ("atlas --seed 1..3", "one seed"),
        ("atlas --set atlas.tiles=64", "Did you mean `atlas.tile`?"),
        ("atlas --set gras.frequency=2", "Did you mean `grass.frequency`?"),
        ("atlas --set grass.frequenzy=2", "entry `grass`: unknown key `frequenzy`"),
        ("atlas --set atlas.ktx2=astc", "one of \"none\", \"rgba8\", \"bc7\""),
        ("atlas --set atlas.page=100", "`atlas.page` allows 96"),
        ("atlas --set atlas.page=16 --set atlas.mips=6", "`atlas.page` is 16, but with `atlas.mips` of 6"),
        ("atlas --set atlas.page=300 --set atlas.mips=6", "288 pages"),
        ("atlas --set atlas.tile=4096", "split the recipe"),
        ("atlas --set grass.size=64", "one `size`"),
    ] {
        sandbox.fails(line, 2, cause);
    }
    for (keys, cause) in [
        ("kind = 'shrub'", "`kind` is \"shrub\""),
        ("kind = 'material'", "it needs `material`"),
        ("kind = 'noise', variants = 0", "no entries"),
        ("kind = 'noise', colours = ['red']", "`colours` must be"),
        ("kind = 'noise', sweep.octaves = []", "`sweep.octaves` must be"),
        ("kind = 'noise', sweep.octaves = [1, 1]", "repeat a value"),
        ("kind = 'noise', sweep.gain = { from = 0, to = 2, steps = 5 }", "`gain` is 1.5"),
        ("kind = 'noise', sweep.gain = { from = 0, to = 1 }", "steps"),
        ("kind = 'noise', variants = 256, sweep.seed = { from = 0, to = 99, steps = 100 }", "at most 8192 frames"),
        ("kind = 'transition', between = ['a', 'b']", "is named `a`"),
        ("kind = 'image'", "it needs `from`"),
        ("kind = 'image', from = 'text.png'", "text.png: it is not a sound PNG"),
        ("kind = 'world', from = 'iland'", "Did you mean `island`?"),
        ("kind = 'world', from = 'island', layer = 'globe'", "globe"),
        ("kind = 'world', from = 'dungeon', heat.steps = 3", "does not read `heat.steps`"),
        ("kind = 'world', from = '.'", "world.json"),
        ("kind = 'noise' }, { name = 'x', kind = 'tree'", "two entries are named `x`"),
    ] {
        sandbox.put("bad.toml", format!("entry = [{{ name = 'x', {keys} }}]"));
        sandbox.fails("atlas bad.toml", 2, cause);
    }
    sandbox.put("bad.toml", "extends = 'bad.toml'");
    sandbox.fails("atlas bad.toml", 2, "cycle");
    sandbox.fails("atlas", 3, "");
}
