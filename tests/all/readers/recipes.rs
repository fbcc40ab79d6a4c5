//! Recipes as people save them, and what helps them to write one.

use landkiln::Recipe;

use crate::maps::utf16;
use crate::sandbox::Sandbox;
use crate::worlds::recipe;

const TEXT: &str = "# Île\nextends = 'dungeon'\nseed = 7\nsize = 64\n\n[ising]\nhot = 3.0\nsweeps = 5\n";

#[test]
fn every_way_of_saving_a_recipe_gives_the_same_one() {
    let (sandbox, marked) = (Sandbox::new(), format!("\u{feff}{}", TEXT.replace('\n', "\r\n")));
    let expected = recipe("dungeon", "seed=7 size=64 ising.hot=3 ising.sweeps=5");
    let numbers = TEXT.replace("3.0", "3").replace("= 5", "= 5.0").replace("= 7", "= 7.0").replace("64", "64.0");
    let texts = [TEXT, &marked, &TEXT.replace('\n', "\r"), &numbers];
    assert!(texts.iter().all(|text| Recipe::from_toml(text).unwrap() == expected));
    let wide = [&marked, TEXT].map(|text| [utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]);
    for bytes in texts.map(Vec::from).iter().chain(wide.as_flattened()) {
        sandbox.put("a.TOML", bytes);
        assert_eq!(Recipe::load(sandbox.path("a.TOML")).unwrap(), expected);
    }
}

#[test]
fn paths_are_relative_to_the_recipe_and_may_hold_spaces_any_letters_and_backslashes() {
    let sandbox = Sandbox::new();
    sandbox.put("mes mondes/基本/base été.toml", TEXT);
    sandbox.put("mes mondes/b/middle.toml", r"extends = '..\基本\base été.toml'");
    sandbox.put("mes mondes/a.toml", "extends = 'b/middle.toml'");
    let mut command = sandbox.command("generate -q");
    assert!(command.args(["mes mondes/a.toml", "-o", "mes mondes/世界 1"]).status().unwrap().success());
    let baked = Recipe::load(sandbox.path("mes mondes/世界 1")).unwrap();
    assert_eq!(baked.to_toml(), recipe("dungeon", "seed=7 size=64x64 ising.hot=3 ising.sweeps=5").to_toml());
}

#[test]
fn a_recipe_past_a_limit_or_in_a_cycle_is_named() {
    let sandbox = Sandbox::without_driver();
    (0..70).for_each(|link| sandbox.put(&format!("{link}.toml"), format!("extends = '{}.toml'", link + 1)));
    sandbox.put("self.toml", "extends = './self.toml'");
    sandbox.put("large.toml", "#".repeat((4 << 20) + 1));
    sandbox.put("deep.toml", format!("seed = {}", "[".repeat(100_000)));
    sandbox.put("windows.toml", r#"extends = "C:\Users\me\base.toml""#);
    sandbox.put("latin.toml", b"# \xcele\n");
    sandbox.put("seed.toml", "seed = 1e17");
    for (name, cause) in [
        ("0", "more than 64 files"),
        ("self", "cycle: self.toml -> self.toml"),
        ("large", "4 MiB"),
        ("deep", "line 1"),
        ("windows", "single quotes"),
        ("latin", "save the recipe as UTF-8"),
        ("seed", "whole number"),
    ] {
        sandbox.fails(&format!("generate {name}.toml"), 2, cause);
    }
}

#[test]
fn the_spaces_quotes_and_dashes_of_a_word_processor_are_read_as_plain_ones() {
    let plain = "extends = 'island'\nworld.wrap = \"both\" # it's\n[climate]\n  south = -5\n";
    let expected = recipe("island", "world.wrap=both climate.south=-5");
    let spaces = ["\u{a0}", "\u{202f}", "\u{2009}", "\u{3000}", " \u{200b}", "\u{feff} ", "\u{200e} "];
    for text in spaces.map(|space| plain.replace(' ', space)).into_iter().chain([
        plain.replace("'island'", "‘island’").replace("\"both\"", "“both”"),
        plain.replace("\"both\"", "„both“").replace('-', "−"),
        plain.replace("\"both\"", "«both»").replace('-', "–"),
    ]) {
        assert_eq!(Recipe::from_toml(&text).unwrap(), expected, "{text}");
    }
    let mut set = Recipe::default();
    set.set("\u{200b}world.wrap\u{a0}", "\u{a0}“both”").unwrap().set("climate.south", "−5\u{200b}").unwrap();
    assert_eq!(set, expected);
    let printed = Sandbox::without_driver().succeeds("atlas --print --set “atlas.tile=40”").stdout;
    assert!(printed.contains("tile = 40"));
}

#[test]
fn odd_characters_inside_quotes_are_kept_and_named_where_they_are_wrong() {
    for quoted in [r#""a\" –“b”""#, r#"'a" –“b”'"#, r#""""a" –“b”""""#, r#"'''a" –“b”'''"#] {
        let read = Recipe::from_toml(&format!("names.list =\u{a0}[{quoted},\u{a0}“c”]")).unwrap();
        assert!(read.to_toml().contains(r#"['a" –“b”', "c"]"#), "{quoted}");
    }
    for (text, cause) in [
        ("world.wrap = \"both\u{a0}\"", "\"both<U+00A0>\""),
        ("\nseed ＝ 3", "line 2"),
        ("seed ＝ 3", "U+FF1D"),
        ("world.wrap = \"both”", "U+201D"),
    ] {
        let message = Recipe::from_toml(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn an_error_names_the_file_and_line_that_gave_the_key() {
    let sandbox = Sandbox::without_driver();
    sandbox.put("base.toml", "seed = 1\n\n[heat]\nalpha = 9");
    sandbox.put("a.toml", "# Mine\nextends = 'base.toml'");
    sandbox.put("b.toml", "# Mine\nextends = 'absent.toml'");
    sandbox.put("blank.toml", "extends = \"\"");
    sandbox.fails("generate a.toml", 2, "base.toml, line 4: `heat.alpha` is 9");
    sandbox
        .put("tiles.toml", "[[entry]]\nname = 'n'\nkind = 'noise'\ngain = 7\n\n[[entry]]\nname = 'm'\nkind = 'tree'");
    for (keys, cause) in [
        ("octaves = 2", "tiles.toml, line 4: entry `n`: `gain` is 7"),
        ("sweep.gain = [0, 8]", "more.toml, line 4: entry `n`: `gain` is 8"),
        ("gain = 1\n[[entry]]\nname = 'x'", "more.toml, line 5: entry `x`: `kind` is missing"),
        ("gain = 1\n[[entry]]\nkind = 'tree'", "more.toml, line 5: this entry has no `name`"),
    ] {
        sandbox.put("more.toml", format!("extends = 'tiles.toml'\n[[entry]]\nname = 'n'\n{keys}"));
        sandbox.fails("atlas more.toml", 2, cause);
    }
    for command in ["generate", "atlas"] {
        sandbox.fails(&format!("{command} b.toml"), 2, "b.toml, line 2: cannot read absent.toml");
        sandbox.fails(&format!("{command} blank.toml"), 2, "line 1: `extends` is empty");
    }
}

#[test]
fn an_empty_recipe_gets_a_note() {
    let sandbox = Sandbox::new();
    sandbox.put("empty.toml", "# Nothing yet\n");
    let ran = sandbox.succeeds("generate empty.toml --size 32 --set world.grid=128 --layers land");
    assert!(ran.stderr.contains("empty.toml sets no key, so it is the built-in `island`"), "{}", ran.stderr);
}

#[test]
fn a_huge_recipe_is_refused_in_a_few_lines() {
    let (sandbox, long) = (Sandbox::without_driver(), "k".repeat(300_000));
    let repeat = |count, line: &dyn Fn(u32) -> String| (0..count).map(line).collect::<String>();
    let sweep = "sweep.seed = { from = 0, to = 9000, steps = 8000 }";
    for (text, cause) in [
        (repeat(40_000, &|at| format!("[[entry]]\nname = 'n{at}'\nkind = 'noise'\n")), "at most 8192 entries"),
        (repeat(8000, &|at| format!("[[entry]]\nname = 'n{at}'\nkind = 'noise'\n{sweep}\n")), "at most 8192 frames"),
        (format!("[[entry]]\nname = 'n'\n{}", repeat(100_000, &|at| format!("k{at} = 1\n"))), "over 1024 keys"),
        (format!("[{long}]\n{}", repeat(100_000, &|at| format!("k{at} = 1\n"))), "unknown key"),
        (format!("{long} = 1\n{long} = 2"), "line 2"),
        (format!("seed = [{}?]", "1, ".repeat(700_000)), "line 1"),
        (format!("seed = '{long}'"), "`seed` is"),
        (format!("model = '{long}'"), "unknown key"),
        (format!("extends = ['{long}']"), "`extends` is"),
        (format!("extends = '{long}'"), "is named"),
        (format!("extends = '{long}.toml'"), "cannot read"),
        (format!("{{\"format\": \"{long}\"}}"), "invalid type"),
        (format!("[[entry]]\nname = 'n'\nkind = 'transition'\nbetween = ['{long}']"), "`between` is"),
    ] {
        sandbox.put("huge.toml", text);
        let [world, atlas] = ["generate huge.toml", "atlas huge.toml"].map(|line| sandbox.run(line));
        assert!([&world, &atlas].iter().all(|ran| ran.status == 2 && ran.stderr.len() < 600), "{cause}");
        assert!(atlas.stderr.contains(cause), "{}", atlas.stderr);
    }
}

#[test]
fn the_schema_gives_the_very_ranges_that_are_accepted() {
    let schema = serde_json::from_str(&Sandbox::without_driver().succeeds("recipes --schema").stdout).unwrap();
    let (keys, mut recipe) = (crate::ranges::schema_keys(&schema), Recipe::default());
    assert!(keys.len() > 100);
    for (name, key) in keys {
        assert!(key["description"].as_str().unwrap().len() > 5, "{name}");
        recipe.set(&name, &key["default"]).unwrap();
        for (end, outward) in [("minimum", -1e-3), ("maximum", 1e-3)] {
            if let Some(end) = key[end].as_f64() {
                assert!(recipe.set(&name, end).is_ok() && recipe.set(&name, end + outward).is_err(), "{name}");
            }
        }
    }
}

#[test]
fn atlas_recipes_are_listed_apart_and_printed_like_the_others() {
    let sandbox = Sandbox::without_driver();
    let listed = sandbox.succeeds("recipes");
    assert!(listed.stderr.contains("terrain-tiles") && !listed.stdout.contains("terrain-tiles"));
    assert!(sandbox.succeeds("recipes terrain-tiles").stdout.contains("[[entry]]"));
}

#[test]
fn completions_for_each_shell_know_the_commands_and_flags() {
    let sandbox = Sandbox::without_driver();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = sandbox.succeeds(&format!("completions {shell}")).stdout;
        assert!(["generate", "erode", "raw-size", "encoding"].iter().all(|word| script.contains(word)), "{shell}");
    }
    sandbox.fails("completions csh", 2, "bash");
}
