//! Every model gives the samples that are pinned in `tests/fixtures/pins`.

mod doctor;
mod pin;

use std::fs;

use landkiln::{HeightMap, Job, Layer, ReadOptions, Recipe, Samples, atlas};
use pin::{Output, Outputs, assert_pinned};
use tiff::encoder::colortype::Gray32Float;

use crate::formats::open_with;
use crate::landforms::built_ins::BUILT_INS;
use crate::maps::{self, GPU, Tags, UTM};
use crate::readers::fixture;

/// The whole Earth, in degrees.
const GLOBAL: Tags =
    Tags { place: Some([-180.0, 90.0, 3.0, 3.0]), keys: &[[1024, 2], [2048, 4326]], nodata: None, metadata: None };

/// The map that a case starts from.
#[derive(Clone, Copy)]
enum Input {
    None,
    /// A GeoTIFF of this size.
    From([u32; 2], Tags<'static>),
    /// An 8-bit picture.
    FromPicture,
    Coast,
}

/// Ridges from -60 to 700 m. Only whole numbers go into them, so they are the same on every system.
fn ridges(size: [u32; 2]) -> Vec<f32> {
    let zigzag = |at: u32, half: u32| (at % (2 * half)).abs_diff(half) * 240 / half;
    maps::cells(size, |x, y| {
        let (x, y) = (x as u32, y as u32);
        (zigzag(3 * x + y, 110) + zigzag(2 * y + x * x / 90, 47) + zigzag(x + 5 * y, 200) + x * y % 41) as f32 - 160.0
    })
}

fn open(name: &str, bytes: Vec<u8>, options: &ReadOptions) -> (HeightMap, tempfile::TempDir) {
    open_with(name, &bytes, options).unwrap()
}

impl Input {
    fn run<T>(self, recipe: &Recipe, work: impl FnOnce(Job) -> T) -> T {
        let (job, size, options) = (Job::new(recipe), [90, 61], ReadOptions::default());
        let picture =
            |level: fn(f32) -> u8| maps::png(size, &Vec::from_iter(ridges(size).into_iter().map(level)), |_| ());
        match self {
            Self::None => work(job),
            Self::From(size, tags) => {
                work(job.from(&open("map.tif", maps::tiff::<Gray32Float>(size, &ridges(size), tags), &options).0))
            }
            Self::FromPicture => work(job.from(&open("map.png", picture(|metres| (metres / 3.0) as u8), &options).0)),
            Self::Coast => {
                let mask = picture(|metres| 255 * u8::from(metres > 220.0));
                work(job.coast(&open("mask.png", mask, &options.mask(true)).0))
            }
        }
    }
}

fn layers_are_pinned(case: &str, recipe: &Recipe, input: Input) {
    let world = input.run(recipe, |job| job.layers(Layer::ALL).generate(&GPU).unwrap());
    let output = |layer: Layer| match (world.layer(layer), world.document(layer)) {
        (Some(samples), _) => Some(Output::raster(world.size(), samples)),
        (_, document) => document.map(Output::file),
    };
    let outputs = Layer::ALL.iter().filter_map(|&layer| Some((layer.name().into(), output(layer)?))).collect();
    let keys: toml::Table = recipe.to_toml().parse().unwrap();
    let older = keys.get("detail").map(|detail| &detail["method"]).filter(|method| method.as_str() == Some("gullies"));
    assert_pinned(case, older.unwrap_or(&keys["model"]).as_str().unwrap(), &outputs);
}

fn world_is_pinned(case: &str, builtin: &str, keys: &str, input: Input) {
    layers_are_pinned(case, &crate::worlds::recipe(builtin, &format!("seed=7 {keys}")), input);
    // The world that release 0.2 stored bakes to its own heights again. That is never pinned anew.
    let (stored, folder) = (fixture(&format!("format-1/pinned/{case}.json")), tempfile::tempdir().unwrap());
    let again = folder.path().join("again");
    input.run(&Recipe::load(&stored).unwrap(), |job| job.layers(&[Layer::Height]).bake(&GPU, &again).unwrap());
    let [then, now] = [stored, again.join("world.json")]
        .map(|file| serde_json::from_slice::<serde_json::Value>(&fs::read(file).unwrap()).unwrap());
    assert_eq!(now["layers"]["height"], then["layers"]["height"], "{case}");
}

/// A test for each world, and `WORLDS`, the built-ins that they start from.
macro_rules! worlds {
    ($($case:ident: $builtin:literal, $keys:literal, $input:expr;)+) => {
        const WORLDS: &[&str] = &[$($builtin),+];
        $(#[test]
        fn $case() {
            world_is_pinned(stringify!($case), $builtin, $keys, $input);
        })+
    };
}

worlds! {
    island: "island", "size=192", Input::None;
    archipelago: "archipelago", "size=150x101", Input::None;
    continents: "continents", "size=256x128", Input::None;
    two_detail_rungs: "island", "size=400x270 world.grid=128", Input::None;
    wrapped_detail_rung: "continents", "size=333x171 world.grid=256", Input::None;
    torus: "island", "size=200 world.grid=128 world.wrap=both ising.steer=false", Input::None;
    from_own_size: "island", "", Input::From([141, 97], UTM);
    from_enlarged: "island", "size=300 world.grid=128", Input::From([141, 97], UTM);
    from_reduced: "island", "size=64", Input::From([141, 97], UTM);
    from_stretched: "island", "size=80x80", Input::From([160, 40], UTM);
    from_global: "continents", "size=240", Input::From([120, 60], GLOBAL);
    from_picture: "island", "size=180", Input::FromPicture;
    coast: "island", "size=200 world.grid=128", Input::Coast;
    coast_with_plates: "continents", "size=128 world.grid=128", Input::Coast;
    four_equations: "four-equations", "size=128", Input::None;
    four_equations_wrapped: "four-equations", "size=131x90 world.wrap=both", Input::None;
    ising_map: "ising-map", "size=150x101", Input::None;
    dungeon: "dungeon", "size=64", Input::None;
    planet: "planet", "size=192", Input::None;
    planet_desert: "planet-desert", "size=96", Input::None;
    planet_ice: "planet-ice", "size=96", Input::None;
    planet_lava: "planet-lava", "size=96", Input::None;
    planet_moon: "planet-moon", "size=102", Input::None;
}

#[test]
fn every_kind_of_stage() {
    layers_are_pinned("every_kind", &Recipe::load(fixture("format-2/every-kind.toml")).unwrap(), Input::None);
}

#[test]
fn the_older_detail_of_which_revisions_changed_only_the_features() {
    let stored = Recipe::load(fixture("format-1/pinned/two_detail_rungs.json")).unwrap();
    layers_are_pinned("older_detail", &stored, Input::None);
    let text = Job::new(&stored).explain().unwrap();
    assert!(text.lines().any(|line| line.ends_with("these layers will differ: features")), "{text}");
}

#[test]
fn level() {
    layers_are_pinned("level", &crate::worlds::recipe("level", "seed=7 size=300 world.grid=128"), Input::None);
}

#[test]
fn everything_that_can_be_drawn() {
    let recipe = Recipe::load(fixture("format-2/drawn.toml")).unwrap();
    layers_are_pinned("drawn", &recipe, Input::None);
    let world = Job::new(&recipe).named_layers(&["masks", "materials"]).generate(&GPU).unwrap();
    let names = ["mask-steep", "mask-meadow", "mask-every", "material-granite", "material-road", "material-grass"];
    let output = |name: &str| (name.into(), Output::raster(world.size(), world.named_layer(name).unwrap()));
    assert_pinned("drawn_weights", "landscape", &names.map(output).into());
}

#[test]
fn ground_down_to_two_metres() {
    let keys = "seed=7 size=1024x128 world.grid=128 world.extent_m=2000 stream_power.peak_m=500";
    layers_are_pinned("fine_ground", &crate::worlds::recipe("island", keys), Input::None);
}

#[test]
fn landforms() {
    layers_are_pinned("landforms", &Recipe::load(fixture("format-2/landforms.toml")).unwrap(), Input::None);
    for name in BUILT_INS {
        let recipe = crate::worlds::recipe(name, "seed=7 size=300x150 world.grid=256");
        layers_are_pinned(name, &recipe, Input::None);
    }
}

#[test]
fn spheres() {
    let terra = |keys: &str| crate::worlds::recipe("terra", &format!("seed=7 {keys}"));
    layers_are_pinned("terra", &terra("size=512 world.grid=256"), Input::None);
    layers_are_pinned("terra_from", &terra("size=240"), Input::From([120, 60], GLOBAL));
    layers_are_pinned("terra_with_stages", &Recipe::load(fixture("format-2/sphere.toml")).unwrap(), Input::None);
}

#[test]
fn every_built_in_is_pinned() {
    let is_pinned =
        |name: &&str| WORLDS.contains(name) || BUILT_INS.contains(name) || ["level", "terra"].contains(name);
    assert_eq!(Recipe::builtins().into_iter().find(|(name, _)| !is_pinned(name)), None);
}

#[test]
fn erosion() {
    let fine = Tags { place: Some([280_000.0, 4_878_000.0, 8.0, 8.0]), ..UTM };
    for (case, size, tags, keys) in [
        ("erode", [141, 97], UTM, ""),
        ("erode_in_rounds", [301, 133], fine, "droplets.sea=true seed=3"),
        ("carve", [141, 97], UTM, "erosion.valleys=0.2"),
    ] {
        let (map, folder) = open("map.tif", maps::tiff::<Gray32Float>(size, &ridges(size), tags), &Default::default());
        let recipe = crate::worlds::recipe("erosion", keys);
        Job::new(&recipe)
            .layers(&[Layer::Wear, Layer::Deposit])
            .erode(&GPU, &map, folder.path().join("e.tif"))
            .unwrap();
        let output = |(name, file): (&str, &str)| {
            let tiff = tiff::decoder::Decoder::new(fs::File::open(folder.path().join(file)).unwrap());
            let tiff::decoder::DecodingResult::F32(metres) = tiff.unwrap().read_image().unwrap() else { panic!() };
            (name.into(), Output::raster(size, &Samples::F32(metres)))
        };
        let files = [("height", "e.tif"), ("wear", "e.wear.tif"), ("deposit", "e.deposit.tif")];
        assert_pinned(case, "erosion", &files.map(output).into());
    }
}

#[test]
fn atlases() {
    let builtins = atlas::Recipe::builtins().into_iter().map(|(name, _)| (name, name.into()));
    for (name, source) in
        builtins.chain([("transitions", fixture("transitions.toml")), ("layers", fixture("layers.toml"))])
    {
        let (mut recipe, folder) = (atlas::Recipe::load(source).unwrap(), tempfile::tempdir().unwrap());
        recipe.set("atlas.tile", 32).unwrap().set("atlas.variants", 1).unwrap();
        if name == "textures" {
            recipe.set("atlas.texture", 96).unwrap().set("atlas.sets", "terrain3d").unwrap();
        }
        let dir = folder.path().join("atlas");
        atlas::Job::new(&recipe).bake(&GPU, &dir).unwrap();
        let output = |entry: fs::DirEntry| {
            let (file, bytes) = (entry.file_name().into_string().unwrap(), fs::read(entry.path()).ok()?);
            let output = match file.rsplit('.').next() {
                Some("png") => {
                    let (frame, pixels) = maps::decode_png(&bytes);
                    Some(Output::raster([frame.width, frame.height], &Samples::U8(pixels)))
                }
                Some("ktx2") => {
                    let texture = ktx2::Reader::new(&bytes).unwrap();
                    Some(Output::file(&texture.levels().flat_map(|level| level.data.to_vec()).collect::<Vec<_>>()))
                }
                // The rest name the version. Where each frame lies shows in the pages.
                _ => None,
            };
            Some((file, output?))
        };
        let outputs: Outputs =
            [dir.join("textures"), dir].iter().flat_map(fs::read_dir).flatten().flatten().filter_map(output).collect();
        assert_pinned(&format!("atlas-{name}"), "atlas", &outputs);
    }
}
