//! Masks, materials and scatter, against closed forms.

use landkiln::{Job, Layer, Recipe};

use super::{Baked, LEVEL, distance, dry, ground};
use crate::maps::GPU;
use crate::worlds::Map;

/// On a dome, 600 m high less r^2 / 1000: its slope is r / 500, and it loses 0.4 of that over 100 m.
fn dome(text: &str) -> Baked {
    let map = ground(250, |east, north| 600.0 - distance([east, north], [500.0; 2]).powi(2) / 1000.0);
    Baked::of(Job::new(&dry(text)).from(&map).named_layers(&["masks", "materials"]))
}

#[test]
fn each_condition_is_on_where_its_formula_says() {
    type Margin = fn(f64, f64, f64) -> f64;
    // Metres inside the condition, from east and north of the middle and the distance from it.
    let cases: [(&str, Margin); 9] = [
        ("height_m = [510, 590]", |_, _, r| (r - 100.0).min(300.0 - r)),
        ("slope_deg = [21.8, 90]", |_, _, r| r - 200.0),
        ("aspect_deg = [315, 45]", |x, y, _| (y - x.abs()) / 2.0),
        ("aspect_deg = [90, 180]", |x, y, _| x.min(-y)),
        ("curvature = [0.3, 0.5]", |x, y, _| 496.0 - x.abs().max(y.abs())),
        ("at = [600, 500], radius_m = 222, blend_m = 0", |x, y, _| 222.0 - (x - 100.0).hypot(y)),
        ("polygon = [[100, 100], [900, 100], [900, 900], [500, 500], [100, 900]], blend_m = 0", |x, y, _| {
            (400.0 - x.abs()).min(y + 400.0).min((x.abs() - y) / 1.5)
        }),
        ("any = ['m1', 'm2'], not = 'm0'", |x, y, r| {
            (r - 200.0).max((y - x.abs()) / 2.0).min((100.0 - r).max(r - 300.0))
        }),
        ("all = ['m0', 'm1']", |_, _, r| (r - 200.0).min(300.0 - r)),
    ];
    let entries: String = cases
        .iter()
        .zip(0..)
        .map(|(case, number)| format!("{{ name = 'm{number}', softness = 0, {} }},", case.0))
        .collect();
    let baked = dome(&format!("mask = [{entries}]"));
    for (number, (keys, margin)) in cases.iter().enumerate() {
        for (cell, &weight) in baked.named(&format!("mask-m{number}")).values.iter().enumerate() {
            let [x, y] = baked.place(cell).map(|metres| metres - 500.0);
            let inside_m = margin(x, y, x.hypot(y));
            assert!(
                inside_m.abs() < 4.0 || weight == if inside_m > 0.0 { 255.0 } else { 0.0 },
                "{keys}: {weight} at {x}, {y}"
            );
        }
    }
}

#[test]
fn an_edge_is_soft_and_half_on_at_its_bound_and_noise_covers_its_share() {
    let baked = dome(
        "mask = [{ name = 'high', height_m = [510, 9000] }, { name = 'few', noise = 0.2, wavelength_m = 40 }, { name = 'most', noise = 0.7, wavelength_m = 40 }]",
    );
    let [above, on, below] = [290.0, 300.0, 310.0].map(|r| baked.at(&baked.named("mask-high"), [500.0 + r, 500.0]));
    assert!(above > 250.0 && (on - 127.5).abs() < 4.0 && below < 5.0, "{above}, {on}, {below}");
    let shares = ["mask-few", "mask-most"].map(|name| baked.named(name).mean(0..250, 0..250) / 255.0);
    assert!(distance(shares, [0.2, 0.7]) < 0.04, "{shares:?}");
}

#[test]
fn the_distance_to_water_is_that_to_the_shore() {
    let map = ground(500, |east, _| (east - 200.0) / 10.0);
    let recipe =
        dry("world.grid = 128\nmask = [{ name = 'near', water_m = [0, 30] }, { name = 'far', water_m = [300, 9000] }]");
    let baked = Baked::of(Job::new(&recipe).from(&map).named_layers(&["masks"]));
    let widths = ["mask-near", "mask-far"].map(|name| 1000.0 * baked.named(name).mean(0..500, 200..300) / 255.0);
    assert!((widths[0] - 230.0).abs() < 2.5 && (widths[1] - 500.0).abs() < 10.0, "{widths:?}");
}

#[test]
fn a_stage_under_a_mask_changes_only_that_ground() {
    let plain = dome("");
    for phase in ["world", "finish"] {
        let masked = dome(&format!(
            "mask = [{{ name = 'top', at = [500, 500], radius_m = 200 }}]
             stage = [{{ name = 'up', kind = 'curve', points = [[0, 50], [900, 950]], mask = 'top', phase = '{phase}' }}]"
        ));
        for (metres, rise_m) in [(0.0..185.0, 50.0), (215.0..480.0, 0.0)] {
            let rises = masked
                .ring([500.0; 2], metres)
                .into_iter()
                .map(|cell| masked.height.values[cell] - plain.height.values[cell]);
            assert!(rises.into_iter().all(|own_m| (own_m - rise_m).abs() < 0.01), "{phase}");
        }
    }
}

#[test]
fn materials_lie_in_order_sum_to_255_and_colour_the_map() {
    let text = format!(
        "{LEVEL}size = 300
         mask = [{{ name = 'west', at = [1500, 2000], radius_m = 900 }}, {{ name = 'east', at = [2500, 2000], radius_m = 900 }}]
         material = [{{ name = 'red', mask = 'west', colour = '#f00' }}, {{ name = 'blue', mask = 'east', colour = '#0000ff' }}]"
    );
    let mut recipe = Recipe::from_toml(&text).unwrap();
    let baked = Baked::of(Job::new(&recipe).named_layers(&["materials"]));
    let names = "soil grass forest_floor scree river_bed cliff sand snow road red blue".split(' ');
    let weights: Vec<_> = names.map(|name| baked.named(&format!("material-{name}"))).collect();
    assert!((0..300 * 300).all(|cell| weights.iter().map(|own| own.values[cell]).sum::<f64>() == 255.0));
    let (both, west) = ((145..155, 140..160), (70..90, 140..160));
    assert!(
        weights[10].mean(both.0.clone(), both.1.clone()) > 240.0
            && weights[9].mean(both.0.clone(), both.1.clone()) == 0.0
    );

    let channel = |recipe: &Recipe, channel| {
        Map::channel(&Job::new(recipe).layers(&[Layer::Map]).generate(&GPU).unwrap(), Layer::Map, channel)
    };
    let red = channel(&recipe, 0);
    assert!(red.mean(west.0, west.1) > 150.0 && red.mean(both.0, both.1) < 30.0);
    let redder = channel(recipe.set("grass.colour", "'#ff8000'").unwrap(), 0);
    assert!(redder.mean(0..300, 0..60) > red.mean(0..300, 0..60) + 20.0);
}

#[test]
fn scatter_has_its_density_under_its_mask_and_stands_on_the_final_ground_at_any_size() {
    let rows = |size: u32, window: Option<[u32; 4]>| {
        let recipe = Recipe::from_toml(&format!(
            "{LEVEL}size = {size}
             stage = [{{ name = 'pad', kind = 'pad', at = [2000, 2000], radius_m = 300 }}]
             mask = [{{ name = 'disc', at = [2000, 2000], radius_m = 1000 }}]
             scatter = [{{ name = 'trees', kind = 'shrub', mask = 'disc', density = 20, width_m = [2, 3] }}]"
        ))
        .unwrap();
        let baked = Baked::of(window.into_iter().fold(Job::new(&recipe), Job::window));
        let text = str::from_utf8(baked.world.document(Layer::Scatter).unwrap()).unwrap();
        let numbers = |row: &str| Vec::from_iter(row.split(',').take(4).map(|number| number.parse::<f64>().unwrap()));
        (text.lines().filter_map(|row| row.strip_prefix("shrub,trees,")).map(numbers).collect::<Vec<_>>(), baked)
    };
    let ((small, _), (large, baked)) = (rows(256, None), rows(1000, None));
    let hectares = std::f64::consts::PI * (1000.0f64.powi(2) - 304.0f64.powi(2)) / 1e4;
    assert!((large.len() as f64 / (20.0 * hectares) - 0.97).abs() < 0.03, "{}", large.len());
    for row in &large {
        let cell = [row[0] / 4.0, 1000.0 - row[1] / 4.0].map(|cells| cells as usize);
        assert!(
            (baked.height.at(cell) - row[2]).abs() < 0.006
                && baked.depth.at(cell) == 0.0
                && (2.0..=3.0).contains(&row[3])
        );
        assert!((300.0..1008.0).contains(&distance([row[0], row[1]], [2000.0; 2])));
    }
    let kept = small.iter().filter(|own| large.iter().any(|other| own[..2] == other[..2])).count();
    assert!(kept * 100 > 95 * small.len());
    let in_window: Vec<_> = large.iter().filter(|row| row[0] < 2000.0).cloned().collect();
    assert!(rows(1000, Some([0, 0, 500, 1000])).0 == in_window);
}
