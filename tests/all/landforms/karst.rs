//! Towers and sinkholes.

use landkiln::{Job, Recipe};

use crate::drawing::Baked;

fn karst(keys: &str) -> Baked {
    let text = format!(
        "extends = 'karst'\nsize = 256\nworld = {{ grid = 256, extent_m = 3000 }}\nwandering.enabled = false\n{keys}"
    );
    Baked::of(Job::new(&Recipe::from_toml(&text).unwrap()))
}

#[test]
fn steep_towers_stand_on_a_level_plain_and_the_sinkholes_in_it_stay_dry_in_the_rain() {
    let land = karst("limestone.sinkholes = 2\nlimestone.hills = 0.35");
    let share = |test: fn(f64) -> bool| {
        land.gradients().iter().filter(|own| test(own.1[0].hypot(own.1[1]))).count() as f64 / (256.0 * 256.0)
    };
    let (level, steep) = (share(|slope| slope < 0.03), share(|slope| slope > 0.8));
    assert!(level > 0.3 && steep > 0.05, "{level} {steep}");
    let (towers, sinkholes) = (land.tops(9, 30.0), land.tops(4, -4.0));
    assert!(towers.len() > 8 && sinkholes.len() > 8, "{} {}", towers.len(), sinkholes.len());
    assert!(sinkholes.iter().all(|&cell| land.depth.values[cell] == 0.0) && !land.kind("river").is_empty());
    assert!(karst("limestone.height = 0").tops(9, 30.0).is_empty());
}
