mod states;

use glam::{DVec2, dvec2};

use super::land::{Growth, Land};
use super::symbol::Kind;
use super::zones::{Potential, Zone};
use super::{Life, roads, spread, towns, ways};
use crate::draw::mountain::{HEIGHT, Relief};
use crate::draw::town::Rank;
use crate::grid::{Edges, Grid};
use crate::line::{course, nearest_on, simplified};
use crate::params::Params;
use crate::random::Key;
use crate::terrain::raster::Raster;
use crate::units::Spacing;

/// Wooded land of 256 cells a side, each 50 m wide, with `shore` as its distance from the sea.
fn land(edges: Edges, shore: impl Fn(DVec2) -> f64 + Sync, height_m: impl Fn(DVec2) -> f64 + Sync) -> Land {
    let grid = Grid::new([256; 2], edges);
    let raster = |value: &(dyn Fn(DVec2) -> f64 + Sync)| Raster::from_fn(grid, |cell| value(grid.centre(cell)) as f32);
    let [wood, fertile, arid, ice, warmth, sea_level_c] =
        [1.0, 1.0, 0.0, 0.0, 12.0, 12.0].map(|value| raster(&|_| value));
    Land {
        spacing: Spacing::square(50.0),
        height: raster(&height_m),
        level: raster(&|at| height_m(at) / 1000.0),
        shore: raster(&shore),
        still: raster(&shore),
        growth: Growth { wood, fertile, arid, ice, warmth, sea_level_c },
        rivers: Vec::new(),
        lakes: Vec::new(),
        clearance: 2.0,
    }
}

/// A cone of an island, or where the world wraps, one that the seam cuts in two.
pub fn island(edges: Edges) -> Land {
    let middle = if edges == Edges::Clamp { DVec2::splat(128.0) } else { dvec2(0.0, 128.0) };
    let shore = move |at: DVec2| 100.0 - middle.distance(at).min(dvec2(256.0 - middle.x, middle.y).distance(at));
    land(edges, shore, move |at| 10.0 * shore(at))
}

fn town(at: DVec2) -> towns::Town {
    towns::Town { at, node: 0, mass: 0, rank: Rank::Town, half_width: 2.0, harbour: false, label: None }
}

fn roads_between(land: &Land, places: &[DVec2]) -> Vec<roads::Road> {
    let river = land.still.map(|_| 9.0);
    let mut ways = ways::Ways::new(land, &river, Key::new(0));
    let on_node = |place: &DVec2| {
        let node = ways.grid.index((place / ways.step).as_ivec2().into()).unwrap();
        towns::Town { node, ..town(ways.place(node)) }
    };
    let towns: Vec<_> = places.iter().map(on_node).collect();
    roads::join(land, &river, &mut ways, &towns, &Params::default().roads)
}

#[test]
fn the_distance_from_a_line_is_that_of_its_nearest_segment() {
    for (edges, seed) in
        [Edges::Clamp, Edges::WrapX].into_iter().flat_map(|edges| (0..6).map(move |seed| (edges, seed)))
    {
        // Whole steps give segments along the axes, ones of no length, and ones that double back.
        let step = |key: Key| if seed % 2 == 0 { 9.0 * key.signed() } else { 5.0 * key.signed().round() };
        let stride = |at: &mut DVec2, index| {
            *at += DVec2::from([0, 1].map(|axis| step(Key::new(seed).at(index).at(axis))));
            Some(*at)
        };
        let (land, line) = (island(edges), (0..20).scan(dvec2(4.5, 10.0), stride).collect::<Vec<_>>());
        let (mut nearest, segments) = (land.still.map(|_| 99.0), simplified(&line, 0.25));
        land.approach(&mut nearest, &line, 1.5, 12.0);
        for cell in 0..land.grid().cells() {
            let at = land.beside(line[0], land.centre(cell));
            let gaps = segments.windows(2).map(|pair| at.distance(nearest_on([pair[0], pair[1]], at)) - 1.5);
            let wanted = gaps.fold(12.0, f64::min);
            assert!((f64::from(nearest[cell].min(12.0)) - wanted).abs() < 1e-5, "{edges:?} {seed} {at:?}");
        }
    }
}

#[test]
fn a_road_takes_the_short_way_across_the_wrap() {
    let roads = roads_between(&land(Edges::WrapX, |_| 99.0, |_| 5.0), &[dvec2(2.5, 100.0), dvec2(253.5, 100.0)]);
    assert!(roads.len() == 1 && course(&roads[0].line) < 8.0);
}

#[test]
fn a_road_goes_round_a_mountain_a_bay_and_an_ice_cap() {
    let away = |at: DVec2| at.distance(DVec2::splat(128.0));
    let mut icy = land(Edges::Clamp, |_| 99.0, |_| 5.0);
    icy.growth.ice = Raster::from_fn(icy.grid(), |cell| f32::from(away(icy.centre(cell)) < 30.0));
    let mountain = land(Edges::Clamp, |_| 99.0, |at| 5.0 + 25.0 * (30.0 - away(at)).max(0.0));
    for land in [mountain, land(Edges::Clamp, |at| away(at) - 30.0, |_| 5.0), icy] {
        let line = &roads_between(&land, &[dvec2(70.0, 128.0), dvec2(186.0, 128.0)])[0].line;
        assert!(line.iter().all(|&at| away(at) > 28.0) && course(line) < 165.0);
    }
}

#[test]
fn routes_through_one_pass_share_it() {
    // A wall of water with one gap. Both eastern towns are nearer a western one than each other.
    let land = land(Edges::Clamp, |at| ((at.x - 128.0).abs() - 20.0).max(6.0 - (at.y - 128.0).abs()), |_| 5.0);
    let roads = roads_between(&land, &[dvec2(90.0, 60.0), dvec2(166.0, 60.0), dvec2(90.0, 200.0), dvec2(166.0, 200.0)]);
    let crossings =
        roads.iter().flat_map(|road| road.line.windows(2)).filter(|pair| (pair[0].x < 128.1) != (pair[1].x < 128.1));
    assert!(crossings.count() == 1 && roads.iter().any(|road| road.ends == [None; 2]));
}

#[test]
fn one_bell_is_steepest_at_sigma_with_the_matrixs_weight() {
    let zone = |at, kind| Zone { at, kind, strength: 0.75, town: 0, outline: Vec::new() };
    // Far apart, so that round the home only its pull toward the shop is left.
    let (field, land) =
        (Potential::new(&[zone(DVec2::splat(20.0), 0), zone(DVec2::splat(200.0), 1)], 10.0), island(Edges::Clamp));
    let [inside, crest, outside] =
        [9.9, 10.0, 10.1].map(|away| field.steepness(&land, dvec2(20.0 + 0.6 * away, 20.0 + 0.8 * away)));
    assert!((crest[0] - 0.8 * 0.75 * libm::exp(-0.5) / 10.0).abs() < 1e-12);
    assert!(inside[1] * outside[1] < 0.0 && inside[0] < crest[0] && outside[0] < crest[0]);
}

#[test]
fn symbols_never_overlap_or_stand_on_a_road() {
    for (seed, edges) in (0..4).zip([Edges::Clamp, Edges::WrapX].repeat(2)) {
        let mut params = Params::default();
        (params.trees.size, params.peaks.size) = (20.0, 70.0);
        let life = Life::new(island(edges), &(&params).into(), false, Key::new(seed));
        // Places on each symbol's edge, and whether one is inside a symbol: a disc, or a triangle on its base.
        let edge = |kind: Kind, step: f64| match kind {
            Kind::Tree(_) => crate::line::heading(step / 24.0),
            Kind::Mountain(_) if step < 16.0 => dvec2(step / 8.0 - 1.0, HEIGHT * ((step / 4.0 - 2.0).abs() - 1.0)),
            Kind::Mountain(_) => dvec2((20.0 - step) / 4.0, HEIGHT),
        };
        let holds = |kind: Kind, DVec2 { x, y }: DVec2| match kind {
            Kind::Tree(_) => x * x + y * y < 0.999,
            Kind::Mountain(_) => y < HEIGHT - 1e-3 && 2.0 * x.abs() < y / HEIGHT + 0.999,
        };
        assert!(
            life.symbols.len() > 300 && life.symbols.iter().any(|symbol| symbol.kind == Kind::Mountain(Relief::Peak))
        );
        for (index, own) in life.symbols.iter().enumerate() {
            for other in life.symbols.iter().enumerate().filter(|other| other.0 != index).map(|other| other.1) {
                let gap = life.land.offset(other.at, own.at);
                let inside = |step: i32| {
                    holds(other.kind, (gap + edge(own.kind, step.into()) * own.half_width) / other.half_width)
                };
                assert!(gap.x.abs() > 20.0 || !(0..24).any(inside), "{own:?} {other:?}");
            }
            assert!(
                life.roads
                    .iter()
                    .flat_map(|road| &road.line)
                    .all(|&at| life.land.distance(at, own.at) > 0.5 * own.half_width)
            );
        }
        assert!(spread::overlap(&life.symbols[0], &life.symbols[0], dvec2(0.1, 0.1)));
    }
}

#[test]
fn as_many_trees_as_are_asked_for_find_room() {
    let mut params = Params::default();
    params.trees.count = 200_000;
    let life = Life::new(island(Edges::Clamp), &(&params).into(), false, Key::new(0));
    let mut trees: Vec<_> = life.symbols.iter().filter(|symbol| matches!(symbol.kind, Kind::Tree(_))).collect();
    trees.sort_by(|a, b| a.at.x.total_cmp(&b.at.x));
    assert_eq!(trees.len(), 200_000);
    for (index, own) in trees.iter().enumerate().step_by(20) {
        let mut near = trees[index + 1..].iter().take_while(|other| other.at.x < own.at.x + 3.0 * own.half_width);
        assert!(near.all(|other| own.at.distance(other.at) >= own.half_width + other.half_width));
    }
}
