//! The climate of a sphere, on a made-up world whose answers are known from any textbook.

use std::ops::Range;
use std::sync::LazyLock;

use landkiln::{HeightMap, Job, Layer, World};

use crate::maps::{GPU, cells};
use crate::worlds::{Map, recipe};

/// A cell is a degree.
const SIZE: [u32; 2] = [360, 180];
const CLASSES: &str = "sea Af Am Aw BWh BWk BSh BSk Csa Csb Csc Cwa Cwb Cwc Cfa Cfb Cfc \
                       Dsa Dsb Dsc Dsd Dwa Dwb Dwc Dwd Dfa Dfb Dfc Dfd ET EF";
const LAYERS: [Layer; 15] = {
    use Layer::*;
    [
        Height,
        Temperature,
        Rain,
        Wind,
        Koppen,
        TemperatureJanuary,
        TemperatureJuly,
        RainJanuary,
        RainJuly,
        PressureJanuary,
        PressureJuly,
        WindJanuary,
        WindJuly,
        Current,
        SeaIce,
    ]
};

/// A continent from 70 N to 60 S in columns 100 to 170, with a range down column 120 of its southern part.
fn continent(x: f32, y: f32) -> f32 {
    let is_land = (100.0..170.0).contains(&x) && (20.0..150.0).contains(&y);
    if is_land { 200.0 + if y > 120.0 { 3000.0 * (-((x - 120.0) / 3.0).powi(2)).exp() } else { 0.0 } } else { -200.0 }
}

fn bake_layers(metres: impl Fn(f32, f32) -> f32, settings: &str, layers: &[Layer]) -> World {
    let map = HeightMap::from_metres(SIZE, 111_000.0, cells(SIZE, metres)).unwrap();
    let recipe = recipe("terra", &format!("world.grid=256 {settings}"));
    Job::new(&recipe).from(&map).layers(layers).generate(&GPU).unwrap()
}

fn bake(settings: &str) -> World {
    bake_layers(continent, settings, &LAYERS)
}

static USUAL: LazyLock<World> = LazyLock::new(|| bake_layers(continent, "", &[&LAYERS[..], &[Layer::Biome]].concat()));

/// The rows between two latitudes.
fn rows(north: i32, south: i32) -> Range<usize> {
    (90 - north) as usize..(90 - south) as usize
}

fn codes(world: &World) -> Vec<&'static str> {
    let names: Vec<_> = CLASSES.split_whitespace().collect();
    Map::of(world, Layer::Koppen).values.iter().map(|&id| names[id as usize]).collect()
}

/// How much warmer July is than January.
fn swing(world: &World, columns: Range<usize>, rows: Range<usize>) -> f64 {
    let mean = |layer| Map::of(world, layer).mean(columns.clone(), rows.clone());
    mean(Layer::TemperatureJuly) - mean(Layer::TemperatureJanuary)
}

#[test]
fn land_has_stronger_seasons_than_sea_and_so_has_monsoons() {
    let [land, sea] = [140..160, 250..280].map(|columns| swing(&USUAL, columns, rows(55, 45)));
    assert!(land > 25.0 && sea > 2.0 && land > 2.0 * sea, "{land} and {sea}");
    assert!(swing(&USUAL, 140..160, rows(-35, -45)) < -15.0);
    for (layer, sign) in [(Layer::PressureJuly, -1.0), (Layer::PressureJanuary, 1.0)] {
        let [land, sea] = [125..150, 250..280].map(|columns| Map::of(&USUAL, layer).mean(columns, rows(45, 35)));
        assert!(sign * (land - sea) > 3.0, "{layer:?}: {land} and {sea}");
    }
    let northward = |layer| Map::channel(&USUAL, layer, 1).mean(155..175, rows(35, 25));
    assert!(northward(Layer::WindJuly) > 0.0 && northward(Layer::WindJanuary) < 0.0);
    for (rows, wet, dry) in
        [(rows(15, 8), Layer::RainJuly, Layer::RainJanuary), (rows(-8, -15), Layer::RainJanuary, Layer::RainJuly)]
    {
        let [wet, dry] = [wet, dry].map(|layer| Map::of(&USUAL, layer).mean(100..170, rows.clone()));
        assert!(wet > 3.0 * dry, "{wet} and {dry} mm");
    }
}

#[test]
fn trades_and_westerlies_drive_gyres_that_run_poleward_on_the_west_side_of_an_ocean() {
    let (eastward, northward) = (Map::of(&USUAL, Layer::Wind), Map::channel(&USUAL, Layer::Current, 1));
    assert!(eastward.mean(230..330, rows(20, 10)) < -1.5 && eastward.mean(230..330, rows(50, 40)) > 3.0);
    for (rows, poleward) in [(rows(35, 22), 1.0), (rows(-22, -35), -1.0)] {
        let [boundary, drift] = [170..176, 20..90].map(|columns| poleward * northward.mean(columns, rows.clone()));
        assert!(drift < 0.0 && boundary > -5.0 * drift, "{boundary} and {drift} m/s");
        let [warm, cold] = [172..180, 90..98].map(|at| Map::of(&USUAL, Layer::Temperature).mean(at, rows.clone()));
        assert!(warm > cold + 1.0, "{warm} and {cold}");
    }
    assert_eq!(northward.mean(101..169, 21..149), 0.0);
}

#[test]
fn subtropical_west_coasts_are_desert_and_a_range_casts_a_rain_shadow() {
    let (rain, codes) = (Map::of(&USUAL, Layer::Rain), codes(&USUAL));
    let [west, east] = [100..106, 164..170].map(|columns| rain.mean(columns, rows(32, 22)));
    assert!(east > 3.0 * west && codes[65 * 360 + 108].starts_with("BW"), "{west} and {east} mm");
    let [windward, lee] = [115..120, 122..127].map(|columns| rain.mean(columns, rows(-42, -55)));
    assert!(windward > 2.0 * lee, "{windward} and {lee} mm");
    assert!(codes[140 * 360 + 120].starts_with('E') && !codes[140 * 360 + 105].starts_with('E'));
    for layer in LAYERS {
        assert!(Map::of(&USUAL, layer).seam_ratio() < 1.5, "{layer:?}");
    }
}

#[test]
fn the_class_decides_the_biome() {
    let (biome, height) = (Map::of(&USUAL, Layer::Biome), Map::of(&USUAL, Layer::Height));
    let mut biome_from_code = std::collections::BTreeMap::new();
    // Biome 1 is fresh water.
    for (cell, code) in codes(&USUAL).into_iter().enumerate().filter(|(cell, _)| biome.values[*cell] != 1.0) {
        assert_eq!(code == "sea", height.values[cell] <= 0.0);
        assert_eq!(*biome_from_code.entry(code).or_insert(biome.values[cell]), biome.values[cell], "{code}");
    }
    // Sea, tundra, boreal forest, hot desert and savanna.
    assert_eq!(["sea", "ET", "Dfc", "BWh", "Aw"].map(|code| biome_from_code[code]), [0.0, 5.0, 6.0, 12.0, 13.0]);
}

#[test]
fn with_no_tilt_every_month_is_alike_and_the_classes_follow_from_the_yearly_layers() {
    let world = bake("seasons.tilt_deg=0");
    assert!(world.layer(Layer::TemperatureJanuary) == world.layer(Layer::TemperatureJuly));
    assert!(world.layer(Layer::RainJanuary) == world.layer(Layer::RainJuly));
    let (warmth, rain) = (Map::of(&world, Layer::Temperature), Map::of(&world, Layer::Rain));
    let by_the_book = |c: f64, mm: f64| match 20.0 * c + 140.0 {
        _ if c < 10.0 => ["EF", "ET"][usize::from(c >= 0.0)],
        limit if mm < limit => [["BWk", "BWh"], ["BSk", "BSh"]][usize::from(2.0 * mm >= limit)][usize::from(c >= 18.0)],
        _ if c >= 18.0 => ["Aw", "Af"][usize::from(mm >= 720.0)],
        _ => "Cfb",
    };
    let land: Vec<_> = codes(&world).into_iter().enumerate().filter(|own| own.1 != "sea").collect();
    let wrong = land.iter().filter(|&&(cell, code)| code != by_the_book(warmth.values[cell], rain.values[cell]));
    // A cell may lie on a limit, to within rounding.
    assert!(wrong.count() < land.len() / 500);
}

#[test]
fn each_key_acts_as_it_should() {
    let inland = |world: &World| swing(world, 140..160, rows(55, 45));
    assert!(inland(&bake("seasons.tilt_deg=35")) > 1.25 * inland(&USUAL));

    // The Hadley cell ends where the trades give way to the westerlies.
    let last_of_trades = |world: &World| {
        let eastward = Map::of(world, Layer::Wind);
        90 - rows(50, 10).find(|&row| eastward.mean(230..330, row..row + 1) < 0.0).unwrap()
    };
    let [usual, slow, small] =
        [&*USUAL, &bake("seasons.spin=0.4"), &bake("planet.radius_m=2000000")].map(last_of_trades);
    assert!((22..36).contains(&usual) && slow > usual + 5 && small > usual + 2, "{usual}, {slow} and {small}");

    let whole = |world: &World, layer| Map::of(world, layer).mean(0..360, 0..180);
    let warm = bake("seasons.warmth_c=6");
    assert!(whole(&warm, Layer::SeaIce) < 0.8 * whole(&USUAL, Layer::SeaIce));
    assert!((5.5..9.0).contains(&(whole(&warm, Layer::Temperature) - whole(&USUAL, Layer::Temperature))));

    let other = bake("climate.wetness=0.5 climate.lapse_c_per_km=9");
    assert!((whole(&other, Layer::Rain) / whole(&USUAL, Layer::Rain) - 0.5).abs() < 0.02);
    let summit = |world: &World| Map::of(world, Layer::Temperature).at([120, 128]);
    assert!(summit(&other) < summit(&USUAL) - 6.0);
}

#[test]
fn a_world_turned_over_and_spun_backward_has_the_same_weather_half_a_year_later() {
    let from = |x: f32, y: f32| [(480.0 - x) % 360.0, 179.0 - y];
    let turned = bake_layers(|x, y| continent(from(x, y)[0], from(x, y)[1]), "seasons.spin=-1", &LAYERS);
    // What is left is the noise that frays borders, and the coarse grid's new place on the land.
    for (own, other, channel, sign, most) in [
        (Layer::TemperatureJanuary, Layer::TemperatureJuly, 0, 1.0, 0.5),
        (Layer::RainJuly, Layer::RainJanuary, 0, 1.0, 8.0),
        (Layer::WindJuly, Layer::WindJanuary, 0, -1.0, 0.15),
        (Layer::WindJuly, Layer::WindJanuary, 1, -1.0, 0.15),
        (Layer::SeaIce, Layer::SeaIce, 0, 1.0, 0.005),
    ] {
        let (made, usual) = (Map::channel(&turned, own, channel), Map::channel(&USUAL, other, channel));
        let expected = cells(SIZE, |x, y| sign * usual.at(from(x, y).map(|at| at as usize)));
        let error = made.values.iter().zip(&expected).map(|(a, b)| (a - b).abs()).sum::<f64>() / expected.len() as f64;
        assert!(error < most, "{own:?}: {error}");
    }
}

#[test]
fn a_flat_landscape_says_why_it_has_no_seasons() {
    let error = Job::new(&recipe("island", "")).layers(&[Layer::Koppen]).generate(&GPU).err().unwrap().to_string();
    assert!(error.contains("`koppen`") && error.contains("sphere"), "{error}");
}
