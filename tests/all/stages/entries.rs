//! Adding, moving and dropping stages, as `explain` shows it. None of this needs a GPU but the last test.

use landkiln::{Error, Job, Layer, Recipe};

use crate::maps::GPU;
use crate::readers::fixture;

fn explain(recipe: &Recipe) -> landkiln::Result<String> {
    Job::new(recipe).explain()
}

/// The stages that run, in order, with a space on both sides of each.
fn order(recipe: &Recipe) -> String {
    let text = explain(recipe).unwrap();
    let rows = text.lines().filter(|line| line.starts_with("  ") && !line.contains("not needed"));
    rows.map(|row| format!(" {}", row.split_whitespace().next().unwrap())).collect::<String>() + " "
}

#[test]
fn stages_stand_in_their_usual_place_or_where_they_ask() {
    let mut recipe = Recipe::from_toml(
        "size = 2048
        stage = [
            { name = 'b', kind = 'heat', after = 'a' },
            { name = 'a', kind = 'noise' },
            { name = 'c', kind = 'warp' },
            { name = 'd', kind = 'talus', after = 'detail' },
            { name = 'e', kind = 'heat', after = 'detail' },
            { name = 'f', kind = 'terrace' },
            { name = 'g', kind = 'heat', phase = 'rung', after = 'droplets' },
            { name = 'alluvium', enabled = false },
        ]",
    )
    .unwrap();
    for expected in [" coast droplets keep_shore a b c lakes ", " detail d e droplets g talus ", " f river_beds "] {
        assert!(order(&recipe).contains(expected), "{}", order(&recipe));
    }
    recipe.set("b.before", "coast").unwrap().set("c.enabled", false).unwrap().set("droplets.enabled", false).unwrap();
    recipe.set("alluvium.enabled", true).unwrap().set("lakes.before", "a").unwrap();
    for expected in [" b coast alluvium keep_shore lakes a climate ", " detail d e g talus "] {
        assert!(order(&recipe).contains(expected), "{}", order(&recipe));
    }
    assert_eq!(Recipe::from_toml(&recipe.to_toml()).unwrap(), recipe);
}

#[test]
fn entries_merge_by_name_and_a_built_in_one_is_its_table() {
    let (folder, base) = (tempfile::tempdir().unwrap(), "[[stage]]\nname = 'x'\nkind = 'heat'\nsteps = 3\nalpha = 0.1");
    let own = "extends = 'base.toml'\n[[stage]]\nname = 'x'\nsteps = 9\n[[stage]]\nname = 'droplets'\nlife = 20";
    std::fs::write(folder.path().join("base.toml"), base).unwrap();
    std::fs::write(folder.path().join("own.toml"), own).unwrap();
    let printed: toml::Table = Recipe::load(folder.path().join("own.toml")).unwrap().to_toml().parse().unwrap();
    let x = &printed["stage"][0];
    assert_eq!([&x["steps"], &x["alpha"], &printed["droplets"]["life"]], [&9.into(), &0.1.into(), &20.into()]);
}

#[test]
fn a_wrong_entry_is_refused_with_its_line_and_the_nearest_right_word() {
    let many: String = (0..256).map(|number| format!("[[stage]]\nname = 's{number}'\nkind = 'heat'\n")).collect();
    for (keys, line, causes) in [
        ("name = 'x'\nkind = 'terace'", 4, &["Did you mean `terrace`"][..]),
        ("name = 'x'\nkind = 'heat'\nstep = 3", 5, &["Did you mean `steps`"]),
        ("name = 'x'\nkind = 'heat'\nalpha = 0.3", 5, &["from 0 to 0.25"]),
        ("name = 'x'\nkind = 'heat'\nafter = 'stream-power'", 5, &["Did you mean `stream_power`"]),
        ("name = 'x'\nkind = 'heat'\nbefore = 'uplift'", 5, &["`height`", "after `stream_power`"]),
        ("name = 'x'\nkind = 'curve'\nafter = 'detail'", 5, &["\"rung\"", "\"world\" or \"finish\""]),
        ("name = 'x'\nkind = 'gray-scott'\nphase = 'finish'", 5, &["\"world\" or \"rung\""]),
        ("name = 'x'\nkind = 'heat'\nafter = 'x'", 5, &["circle: x -> x"]),
        ("name = 'x'\nkind = 'heat'\nafter = 'coast'\nbefore = 'lakes'", 6, &["both"]),
        ("name = 'x'\nkind = 'curve'", 2, &["`points`"]),
        ("name = 'x'\nkind = 'curve'\npoints = [[5, 0], [1, 1]]", 5, &["must rise"]),
        ("name = 'x'\nkind = 'noise'\nwavelength_m = 20", 5, &["phase = \"finish\""]),
        ("name = 'x'\nkind = 'heat'\nphase = 'finish'\nsteps = 4000", 2, &["reads 4000 cells away"]),
        ("name = 'x'\nkind = 'noise'\nphase = 'rung'\noctaves = 1", 5, &["more `octaves`"]),
        ("name = 'droplets'\nphase = 'rung'", 4, &["built-in", "no key `phase`"]),
        ("name = 'stream_power'\nenabled = false", 4, &["`stream_power`, which is not enabled"]),
        ("name = 'droplet'\nenabled = false", 2, &["Did you mean `droplets`"]),
        ("name = 'rivers'\nenabled = false", 4, &["`rivers`, which is not enabled"]),
        ("name = 'climate'\nafter = 'towns'", 4, &["after `climate`"]),
        ("name = 'noise'\nkind = 'noise'\namplitude_m = 3", 5, &["built-in", "another name"]),
        ("name = 'trees'\nkind = 'heat'", 3, &["name of a table"]),
        ("kind = 'heat'", 2, &["no `name`"]),
        (&format!("name = 'x'\nkind = 'heat'\n{many}"), 770, &["at most 256 stages"]),
    ] {
        let refusal = Recipe::from_toml(&format!("size = 8192\n[[stage]]\n{keys}")).and_then(|recipe| explain(&recipe));
        let Err(Error::Input(message)) = refusal else { panic!("{keys:.80} gave {refusal:?}") };
        assert!(
            message.starts_with(&format!("line {line}: ")) && causes.iter().all(|cause| message.contains(cause)),
            "{message}"
        );
    }
    let planet = Recipe::from_toml("extends = 'planet'\n[[stage]]\nname = 'x'\nkind = 'heat'");
    assert!(planet.unwrap_err().to_string().contains("only a landscape"));
}

#[test]
fn stages_that_no_layer_needs_do_not_run() {
    let text = Job::new(&Recipe::default()).layers(&[Layer::Height]).explain().unwrap();
    let idle: Vec<_> = text
        .lines()
        .filter(|line| line.contains("not needed"))
        .flat_map(|line| line.split_whitespace().next())
        .collect();
    assert_eq!(
        idle,
        [
            "gray_scott",
            "waterside",
            "sky",
            "sun",
            "towns",
            "soil",
            "temperature",
            "mottle",
            "cover",
            "shade",
            "normals",
            "relief_wash"
        ]
    );
}

#[test]
fn the_printed_recipe_and_the_schema_have_every_kind_with_its_keys() {
    let schema: serde_json::Value = serde_json::from_str(&Recipe::json_schema(None)).unwrap();
    let (kinds, printed) =
        (schema["properties"]["stage"]["items"]["allOf"].as_array().unwrap(), Recipe::default().to_toml());
    let example: toml::Table = std::fs::read_to_string(fixture("format-2/every-kind.toml")).unwrap().parse().unwrap();
    for entry in example["stage"].as_array().unwrap() {
        let name = entry["kind"].as_str().unwrap();
        let keys =
            kinds.iter().map(|kind| &kind["then"]["properties"]).find(|keys| keys["kind"]["const"] == name).unwrap();
        assert!(entry.as_table().unwrap().keys().all(|key| keys[key].is_object()), "{name}");
        assert!(printed.contains(&format!("# kind = \"{name}\"")));
    }
}

#[test]
fn a_world_with_stages_is_format_2_and_bakes_again_from_its_folder() {
    let (folder, mut recipe) =
        (tempfile::tempdir().unwrap(), Recipe::load(fixture("format-2/every-kind.toml")).unwrap());
    let bake = |recipe: &Recipe, name: &str| {
        Job::new(recipe).layers(&[Layer::Height]).bake(&GPU, folder.path().join(name)).unwrap();
        std::fs::read_to_string(folder.path().join(name).join("world.json")).unwrap()
    };
    let first = bake(recipe.set("size", 64).unwrap().set("ledges.step_m", 77).unwrap(), "first");
    assert!(first.contains("\"format\": 2") && first.contains("\"step_m\": 77.0") && first.contains("\"riser\": 0.3"));
    assert_eq!(bake(&Recipe::load(folder.path().join("first")).unwrap(), "second"), first);
}
