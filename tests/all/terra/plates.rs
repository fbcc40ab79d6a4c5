//! What plates make, and the keys that steer them.

use std::sync::LazyLock;

use landkiln::Layer;

use super::{baked, heights, share};
use crate::worlds::Map;

/// The heights and the water of some seeds.
static WORLDS: LazyLock<Vec<[Map; 2]>> = LazyLock::new(|| {
    let world = |seed| baked(&format!("seed={seed} world.grid=512 size=512"), &[Layer::Height, Layer::Water]);
    (1..=3).map(world).map(|world| [Layer::Height, Layer::Water].map(|layer| Map::of(&world, layer))).collect()
});

fn any_near(map: &Map, cell: usize, reach: usize, test: impl Fn(f64) -> bool) -> bool {
    let ([columns, rows], y) = (map.size, cell / map.size[0]);
    let mut lines = y.saturating_sub(reach)..(y + reach + 1).min(rows);
    lines.any(|y| (0..=2 * reach).any(|step| test(map.at([(cell + columns + step - reach) % columns, y]))))
}

/// The Earth has 29% land, 6% shelf, 52% abyss, 4% above 2000 m and very little between shelf and abyss.
#[test]
fn heights_are_spread_as_the_earths_are() {
    for [height, _] in WORLDS.iter() {
        let within = |low: f64, high: f64| share(height, |cell| (low..high).contains(&height.values[cell]));
        let shares = [
            within(0.0, 1e4),
            within(-200.0, 0.0),
            within(-6000.0, -3000.0),
            within(2000.0, 1e4),
            within(-2000.0, -1000.0),
        ];
        let ranges = [0.285..0.315, 0.02..0.1, 0.42..0.62, 0.008..0.07, 0.0..0.06];
        assert!(shares.iter().zip(ranges).all(|(share, range)| range.contains(share)), "{shares:?}");
    }
}

#[test]
fn the_deepest_floor_lies_beside_ranges_and_arcs() {
    for [height, _] in WORLDS.iter() {
        let by_shore = |depths: std::ops::Range<f64>| {
            let is_in = |cell: usize| depths.contains(&-height.values[cell]);
            share(height, |cell| is_in(cell) && any_near(height, cell, 4, |metres| metres > -500.0))
                / share(height, is_in)
        };
        let (trenches, abyss) = (by_shore(7000.0..2e4), by_shore(4000.0..5500.0));
        assert!(trenches > 0.6 && trenches > 2.0 * abyss, "{trenches} against {abyss}");
    }
}

/// Lakes cover about 2% of the Earth's land.
#[test]
fn lakes_are_few() {
    for [height, water] in WORLDS.iter() {
        let is_lake = |cell: usize| height.values[cell] > 0.0 && !any_near(water, cell, 1, |depth_m| depth_m <= 0.0);
        assert!(share(height, is_lake) < 0.02 * 0.3, "{}", share(height, is_lake));
    }
}

#[test]
fn the_keys_act() {
    let of = |keys: &str| heights(&format!("seed=2 world.grid=128 size=128 {keys}"));
    let (land, highest) = (
        |map: &Map| share(map, |cell| map.values[cell] > 0.0),
        |map: &Map| map.values.iter().copied().fold(0.0, f64::max),
    );
    let (plain, risen) = (of(""), of("planet.sea_level_m=300"));
    for ocean in [0.0, 0.4, 0.9] {
        let own = land(&of(&format!("planet.ocean={ocean}")));
        assert!((own - (1.0 - ocean)).abs() < 0.04, "{ocean}: {own}");
    }
    assert!((land(&risen) - share(&plain, |cell| plain.values[cell] > 300.0)).abs() < 0.02);
    assert!(
        plain.values.iter().zip(&risen.values).filter(|pair| *pair.0 < -1000.0).any(|(before, after)| (before
            - after
            - 300.0)
            .abs()
            < 0.01)
    );
    assert!(land(&of("planet.sea_level_m=-130")) > land(&plain) + 0.015);
    assert!(highest(&of("mountains.peak_m=1000")) < 0.7 * highest(&plain));
}
