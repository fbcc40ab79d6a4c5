use std::f64::consts::PI;

use glam::{DVec2, dvec2};

use crate::draw::mountain::Relief;
use crate::draw::text::{Face, Text};
use crate::draw::town::Rank;
use crate::draw::tree::{Species, Tree};
use crate::draw::{Drawing, Form, INK, Look, Shape, faint, rgb};
use crate::gpu::tests::run;
use crate::grid::{Edges, Grid, Region};
use crate::kernels::paint::{Painting, plain};
use crate::line::{heading, rectangle};
use crate::random::Key;

fn pixels(drawing: &Drawing, region: Region) -> Vec<[u8; 4]> {
    let run = run();
    let painted = Painting { drawing, scale: DVec2::ONE, ids: false }.over(&run, &plain(&run, [0; 4]).unwrap(), region);
    run.download(&painted.unwrap()).unwrap().into_iter().map(i32::to_le_bytes).collect()
}

fn square(side: u32) -> Region {
    Grid::new([side; 2], Edges::Clamp).whole()
}

fn drawn(draw: impl FnOnce(&mut crate::draw::Pen)) -> Drawing {
    let mut drawing = Drawing::default();
    draw(&mut drawing.pen(DVec2::ZERO, 1.0));
    drawing
}

fn area(drawing: &Drawing, side: u32) -> f64 {
    pixels(drawing, square(side)).iter().map(|pixel| f64::from(pixel[3]) / 255.0).sum()
}

#[test]
fn shapes_cover_their_exact_area() {
    for key in (0..20).map(Key::new) {
        let corner = |step: u64| DVec2::splat(40.0) + heading(step as f64 / 9.0) * (8.0 + 30.0 * key.at(step).share());
        let star: Vec<_> = (0..9).map(corner).collect();
        let shoelace: f64 = (0..9).map(|at| star[at].perp_dot(star[(at + 1) % 9])).sum();
        let found = area(&drawn(|pen| pen.area(&star, INK)), 80);
        assert!((found - shoelace / 2.0).abs() < 1.0, "{found} for {}", shoelace / 2.0);
    }
    let mut hole = rectangle(dvec2(10.5, 10.5), dvec2(20.5, 20.5));
    hole.reverse();
    let ring = area(&drawn(|pen| pen.areas([rectangle(dvec2(-50.0, -50.0), dvec2(32.0, 24.25)), hole], INK)), 40);
    assert!((ring - (32.0 * 24.25 - 100.0)).abs() < 0.5, "{ring}");
    for (radius, side) in [(5.0, 20), (240.0, 500)] {
        let disc = area(&drawn(|pen| pen.discs([(DVec2::splat(radius + 3.3), radius)], INK)), side);
        assert!((disc / (PI * radius * radius) - 1.0).abs() < 0.01, "{disc}");
    }
    let hair = area(&drawn(|pen| pen.lines([[dvec2(5.0, 5.0), dvec2(65.0, 85.0)]], 0.4, INK)), 90);
    assert!((hair - 40.0).abs() < 2.0, "{hair}");
}

#[test]
fn a_tile_of_a_crowded_drawing_is_the_same_part_of_the_whole() {
    let mut drawing = drawn(|pen| {
        // More shapes in one square than one dispatch takes.
        for key in (0..12_000).map(Key::new) {
            pen.discs([(dvec2(43.0 + key.signed(), 44.0), 2.0)], faint(rgb(key.bits()), 0.02));
        }
        Rank::City.draw(&mut pen.within(dvec2(40.0, 50.0), 45.0), Key::new(1));
        Relief::Snowy.draw(&mut pen.within(dvec2(70.0, 20.0), 60.0), Key::new(1), Look::Inked);
    });
    let mut text = Text::new("Ærø Ωμέγα", Face::Italic, 17.0, 0.1);
    (text.at, text.along, text.halo) = (dvec2(50.0, 70.0), heading(0.05), Some(rgb(0xffffff)));
    drawing.shapes.push(Shape { form: Form::Text(text), colour: INK });
    let whole = pixels(&drawing, square(100));
    assert!(whole.iter().filter(|pixel| pixel[3] > 0).count() > 2000);
    for tile in square(100).squares(37) {
        let rows = whole.chunks(100).skip(tile.origin[1] as usize).take(tile.size[1] as usize);
        let part: Vec<_> =
            rows.flat_map(|row| &row[tile.origin[0] as usize..][..tile.size[0] as usize]).copied().collect();
        assert!(pixels(&drawing, tile) == part, "{tile:?}");
    }
}

#[test]
fn no_two_trees_are_alike_and_each_reads_as_its_species_when_small_and_large() {
    for side in [16, 256] {
        let half = f64::from(side) / 2.0;
        // The canopy's width as a share of the picture's, and its mean colour.
        let look = |species, east: f64| {
            let tree = Tree { species, place: dvec2(east, 0.4), key: Key::new(0) };
            let drawing = drawn(|pen| tree.draw(&mut pen.within(DVec2::splat(half), half), Look::Painted(2.0 * half)));
            let all = pixels(&drawing, square(side));
            let canopy: Vec<_> = (0..all.len() * 3 / 4).filter(|&at| all[at][3] > 127).collect();
            let columns = canopy.iter().map(|at| at % side as usize);
            let width = (columns.clone().max().unwrap() - columns.min().unwrap() + 1) as f64 / f64::from(side);
            let colour = [0, 1, 2].map(|channel| canopy.iter().map(|&at| f64::from(all[at][channel])).sum::<f64>());
            (width, colour, all)
        };
        for east in [0.1, 0.45, 0.8] {
            let [oak, pine, mystic, autumn] = Species::ALL.map(|species| look(species, east));
            assert!(pine.0 < 0.7 && oak.0 > 0.74 && mystic.0 > 0.74 && autumn.0 < oak.0, "{side} {east}");
            let strongest = |colour: [f64; 3]| (0..3).max_by(|&a, &b| colour[a].total_cmp(&colour[b])).unwrap();
            assert_eq!([oak.1, pine.1, mystic.1, autumn.1].map(strongest), [1, 1, 2, 0]);
            assert!(oak.2 != look(Species::Oak, east + 0.001).2 && pine.2 != look(Species::Pine, east + 0.001).2);
        }
    }
}
