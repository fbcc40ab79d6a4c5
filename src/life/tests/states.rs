use std::f64::consts::TAU;

use glam::{DVec2, dvec2};

use super::{land, town};
use crate::grid::{Edges, Grid};
use crate::life::flood::Flood;
use crate::life::founding::Founding;
use crate::life::land::Land;
use crate::life::people::Country;
use crate::life::states::{Realm, State};
use crate::life::{borders, voyages};
use crate::params::Params;
use crate::random::Key;
use crate::terrain::raster::Raster;
use crate::terrain::river_line::Point;

fn plain(edges: Edges) -> Land {
    land(edges, |_| 99.0, |_| 5.0)
}

fn field(land: &Land, value: impl Fn(DVec2) -> f64 + Sync) -> Raster {
    Raster::from_fn(land.grid(), |cell| value(land.centre(cell)) as f32)
}

/// A sphere of 256 by 128 cells that is all sea.
fn ocean() -> Land {
    let (mut ocean, grid) = (plain(Edges::Sphere), Grid::new([256, 128], Edges::Sphere));
    [ocean.height, ocean.shore, ocean.still] = [(); 3].map(|()| Raster::from_fn(grid, |_| -50.0));
    ocean
}

/// The column at which the western of two states ends, along the row of their capitals.
fn frontier(land: &Land, rivers: &[&[Point]], seed: u64) -> f64 {
    let (towns, params) = ([dvec2(30.5, 128.5), dvec2(226.5, 128.5)].map(town), Params::default().states);
    let (country, params) = (Country::survey(land), crate::params::States { count: 2, ..params });
    let realm = Founding::new(land, &country, rivers, &towns, &params, Key::new(seed)).realm(&towns);
    (0..2560).map(|x| f64::from(x) / 10.0 + 0.05).find(|&x| realm.id_at(dvec2(x, 128.3)) == Some(2)).unwrap()
}

#[test]
fn a_border_leaves_the_middle_for_a_range_a_river_or_a_desert() {
    let off = |at: DVec2| (at.x - 100.3).abs();
    let range = land(Edges::Clamp, |_| 99.0, |at| 5.0 + 40.0 * (10.0 - off(at)).max(0.0));
    let mut desert = plain(Edges::Clamp);
    desert.growth.arid = field(&desert, |at| f64::from(off(at) < 25.0));
    let point = |y: i32| {
        let at = dvec2(100.3, y.into());
        Point { at, level_m: 5.0, flow: 9.0, area_m2: 0.0, width_m: 9.0, max_depth_m: 1.0, freedom: 0.0 }
    };
    let river: Vec<_> = (0..=256).map(point).collect();
    let near = |land: &Land, rivers: &[&[Point]], within: f64| {
        (0..5).filter(|&seed| (frontier(land, rivers, seed) - 100.3).abs() < within).count()
    };
    let found = [near(&range, &[], 10.0), near(&plain(Edges::Clamp), &[&river], 0.2), near(&desert, &[], 25.0)];
    let by_chance = near(&plain(Edges::Clamp), &[], 10.0);
    assert!(found.iter().all(|&count| count >= 4) && by_chance <= 2, "{found:?} {by_chance}");
}

#[test]
fn crops_spread_further_along_a_climate_than_across() {
    let mut land = plain(Edges::Clamp);
    // Poor ground with three rich spots, which are the cradles. One is in the north-west and the rest far from it.
    let spots = [[40.0, 40.0], [170.0, 235.0], [235.0, 170.0]].map(DVec2::from);
    land.growth.fertile = field(&land, |at| if spots.iter().any(|spot| spot.distance(at) < 9.0) { 1.0 } else { 0.4 });
    // Bands of climate, in all of which crops ripen equally.
    land.growth.warmth = field(&land, |at| 11.0 + ((at.y / 10.0) % 2.0 - 1.0).abs() * 5.0);
    let food = Country::survey(&land).food;
    assert!(food.sample(dvec2(110.0, 40.0)) > 1.05 * food.sample(dvec2(40.0, 110.0)));
}

#[test]
fn the_rings_of_any_patchwork_share_out_the_whole_map() {
    let area = |ring: &Vec<DVec2>| ring.windows(2).map(|pair| pair[0].perp_dot(pair[1])).sum::<f64>() / 2.0;
    for (seed, edges) in (0..3).zip([Edges::Clamp, Edges::WrapX, Edges::WrapBoth]) {
        let (land, key) = (plain(edges), Key::new(seed));
        // Squares of random ids, which meet at corners and enclose one another.
        let id = |at: DVec2| 1 + (key.at(at.x as u64 / 16).at(at.y as u64 / 16).bits() % 4) as u8;
        let owner: Vec<_> = (0..land.grid().cells()).map(|cell| id(land.centre(cell))).collect();
        let (_, rings) = borders::trace(&land, &owner, 4, &[], key);
        assert!((rings.iter().flatten().map(area).sum::<f64>() - 65_536.0).abs() < 1e-6);
        let states = rings.into_iter().map(|rings| State { capital: 0, people: 0.0, area_km2: 0.0, rings }).collect();
        let realm = Realm { states, ..Realm::default() };
        for at in (0..256).map(|square| dvec2((square % 16).into(), (square / 16).into()) * 16.0 + 8.1) {
            assert_eq!(realm.id_at(at), Some(id(at).into()));
        }
    }
}

#[test]
fn a_flood_and_a_voyage_keep_to_the_great_circle_across_the_seam() {
    // At latitude 59.8 and a quarter of the way round from each other.
    let (ocean, ends) = (ocean(), [dvec2(224.5, 21.5), dvec2(32.5, 21.5)]);
    let sine = ocean.grid().latitude(21.5).sin();
    let arc = (sine * sine).acos() / TAU * 256.0;
    let flood = Flood::new(&ocean, ocean.grid(), [(ocean.cell(ends[0]), 0)].into_iter(), |_, _, _| Some(1.0));
    assert!((1.0..1.1).contains(&(f64::from(flood.cost[ocean.cell(ends[1])]) / arc)));
    let voyages = voyages::join(&ocean, &ends.map(|at| crate::life::towns::Town { harbour: true, ..town(at) }));
    assert!(voyages.len() == 1 && (ocean.length_m(&voyages[0].line) / 50.0 / arc - 1.0).abs() < 0.005);
}
