//! The map at sizes so large that a reader sees only a part of it. Lettering and symbols keep their size in pixels, and
//! names and the scale are repeated. What is drawn at a place does not depend on which part is asked for.

use glam::{DVec2, IVec2, dvec2};

use super::furniture::{in_words, round_distance, scale_bar};
use super::lettering::Letterer;
use super::room::Room;
use super::ruling::{angle, hexagons, round_angles, rule};
use super::{Sheet, plans, states, symbols, waters};
use crate::draw::text::{Face, Text};
use crate::draw::tree::{Species, Tree};
use crate::draw::{Colour, Drawing, Form, INK, Look, PAPER, SEA, Shape, faint, mix};
use crate::line::{bounds, rectangle, spaced};
use crate::params::{Names, Ruling};
use crate::terrain::raster::each;

/// How strong a state's tint is.
const TINT: f64 = 0.27;
/// These are in the sheet's units: the least side of the squares that each have a name and a scale,
const SQUARE: f64 = 300.0;
/// the length of river that has one name,
const REACH: f64 = 420.0;
/// half the width of a tree, the room that it has, and the width of a wood.
const TREE: f64 = 4.2;
const TREE_ROOM: f64 = 13.0;
const WOOD: f64 = 90.0;
/// Pines stand where the year's mean is lower, in degrees C.
const PINES_C: f32 = 7.0;

/// All that is drawn once for the whole map.
pub struct CloseUp {
    /// What lies under the relief and the water, and what lies over them.
    pub under: Drawing,
    pub over: Drawing,
    room: Room,
    tints: Vec<Colour>,
}

impl CloseUp {
    pub fn new(sheet: &Sheet, own: &Names) -> Self {
        let (life, unit, mut room) = (sheet.life, sheet.unit, Room::new(sheet));
        let (mut under, mut over, tints) = (Drawing::default(), Drawing::default(), states::colours(&life.realm));
        under.group("land");
        let mut pen = under.pen(DVec2::ZERO, 1.0);
        pen.area(&rectangle(DVec2::NEG_ONE, life.land.size() + 1.0), PAPER);
        life.realm.states.iter().zip(&tints).for_each(|(state, &tint)| pen.areas(&state.rings, mix(PAPER, tint, TINT)));
        states::borders(sheet, &mut under, life.realm.borders.iter().map(|border| border.line.clone()).collect());

        let mut letterer = Letterer { sheet, room: &mut room, own, labels: Vec::new() };
        if sheet.params.labels {
            [true, false].into_iter().for_each(|capitals| letterer.towns(capitals));
            life.land.lakes.iter().zip(&life.names.lakes).for_each(|(lake, name)| letterer.lake(&lake.cells, name));
            for (number, points) in life.drawn_rivers() {
                let line = spaced(&points.iter().map(|point| point.at).collect::<Vec<_>>(), 6.0 * unit);
                line.chunks((REACH / 6.0) as usize)
                    .for_each(|reach| _ = letterer.river(reach, &life.names.rivers[number]));
            }
        }
        let labels = letterer.labels;
        waters::voyages(sheet, &mut over);
        over.group("roads");
        plans::roads(sheet, &mut over, Look::Inked);
        over.group("towns");
        symbols::towns(sheet, &mut over);
        over.group("labels");
        over.shapes.extend(labels);
        Self { under, over, room, tints }
    }

    /// The trees that show between two corners.
    pub fn trees(&self, sheet: &Sheet, [low, high]: [DVec2; 2]) -> Drawing {
        let (land, unit, key) = (&sheet.life.land, sheet.unit, sheet.key.named("trees"));
        let counts = (land.size() / (TREE_ROOM * unit)).ceil();
        let [first, last] = [(low, -1), (high, 1)].map(|(at, by)| (at / land.size() * counts).as_ivec2() + by);
        let row = |index: usize| {
            let mut drawing = Drawing::default();
            for square in (first.x..=last.x).map(|x| IVec2::new(x, first.y + index as i32)) {
                let own =
                    key.at(square.x.rem_euclid(counts.x as i32) as u64).at(square.y.rem_euclid(counts.y as i32) as u64);
                let at = (square.as_dvec2() + 0.5 + 0.33 * own.signed_pair()) * land.size() / counts;
                let clearings = land.noise(key, WOOD * unit, at) + 0.6 * land.noise(key.at(1), WOOD * unit / 3.0, at);
                let cover = f64::from(land.at(&land.growth.wood, at));
                let is_wooded = own.at(2).share() < cover * (3.0 * (clearings + cover - 1.15)).min(0.9);
                if is_wooded && land.still.sample(at) > 0.6 {
                    let species = if land.at(&land.growth.warmth, at) < PINES_C { Species::Pine } else { Species::Oak };
                    let tree = Tree { species, place: own.signed_pair().abs(), key: own };
                    tree.draw(&mut drawing.pen(at, TREE * unit), Look::Inked);
                }
            }
            drawing.shapes
        };
        Drawing { shapes: each((last.y - first.y + 1) as usize, row).concat(), groups: Vec::new() }
    }

    /// The squares that show between two corners, each with its state's name and a scale that is true there.
    pub fn squares(&self, sheet: &Sheet, own: &Names, [low, high]: [DVec2; 2]) -> Drawing {
        let (land, unit, mut drawing) = (&sheet.life.land, sheet.unit, Drawing::default());
        let sides = |axis: usize, ends: [f64; 2]| -> Vec<(i32, f64)> {
            let length = land.size()[axis];
            let mut sides = round_angles(ends, length, SQUARE * unit);
            sides.extend([((60.0 * ends[0]) as i32, 0.0), ((60.0 * ends[1]) as i32, length)]);
            sides.sort_by(|a, b| a.1.total_cmp(&b.1));
            sides
        };
        // A flat map is cut into squares in the same way, but has no degrees to show.
        let degrees = 180.0 * land.size() / land.size().max_element();
        let [columns, rows] = [sides(0, [-degrees.x, degrees.x]), sides(1, [degrees.y, -degrees.y])];
        let shown =
            |axis: usize| move |pair: &&[(i32, f64)]| pair[1].1 + unit > low[axis] && pair[0].1 - unit < high[axis];
        if sheet.params.grid == Ruling::Hex {
            rule(sheet, &mut drawing, hexagons(sheet, [low, high]));
        }
        let is_ruled = land.is_sphere() && sheet.params.grid == Ruling::Latitude;
        for row in rows.windows(2).filter(shown(1)) {
            for column in columns.windows(2).filter(shown(0)) {
                let [first, last] = [0, 1].map(|end| dvec2(column[end].1, row[end].1));
                let corner = dvec2(first.x, last.y);
                if is_ruled {
                    rule(sheet, &mut drawing, vec![vec![first, corner, last]]);
                    let words = format!("{} {}", angle(row[1].0, ["N", "S"]), angle(column[0].0, ["E", "W"]));
                    note(sheet, &mut drawing, &words, corner + dvec2(4.0, -19.0) * unit);
                }
                let unit_m = land.spacing.0[0] * land.narrowing(corner) * unit;
                let metres = round_distance(90.0 * unit_m);
                let reach = metres / unit_m / 2.0;
                scale_bar(&mut drawing.pen(corner + dvec2(5.0 + reach, -19.0) * unit, unit), metres, reach);
                note(sheet, &mut drawing, &in_words(metres), corner + dvec2(8.0 + 2.0 * reach, -8.0) * unit);
                drawing
                    .shapes
                    .extend(sheet.params.labels.then(|| self.state_name(sheet, own, [first, last])).flatten());
            }
        }
        drawing
    }

    /// The name of a state, at a place in a square where it is all on that state's land.
    fn state_name(&self, sheet: &Sheet, own: &Names, [first, last]: [DVec2; 2]) -> Option<Shape> {
        let (life, land) = (sheet.life, &sheet.life.land);
        let places = [[0.5, 0.5], [0.5, 0.25], [0.5, 0.75], [0.3, 0.4], [0.7, 0.6]].map(DVec2::from);
        places.into_iter().map(|shares| first + (last - first) * shares).find_map(|at| {
            let id = life.realm.id_at(at).filter(|_| land.still.sample(at) > 0.3)?;
            let words = super::lettering::in_capitals(own, &life.names.states[id - 1]);
            let mut text = Text::new(&words, Face::Regular, 13.0 * sheet.unit, 0.4);
            (text.at, text.halo) = (at, Some(faint(PAPER, 0.6)));
            let corners = text.corners();
            let fits = |at: &DVec2| (at.cmpge(first) & at.cmple(last)).all() && life.realm.id_at(*at) == Some(id);
            (corners.iter().all(fits) && self.room.is_free(&corners))
                .then(|| Shape { form: Form::Text(text), colour: faint(states::ink(self.tints[id - 1]), 0.8) })
        })
    }

    /// The part between two corners as one drawing. Its waters are those of the world grid, and it has no trees.
    pub fn plain(&self, sheet: &Sheet, own: &Names, corners: [DVec2; 2]) -> Drawing {
        let (mut drawing, land) = (self.under.clone(), &sheet.life.land);
        drawing.group("rivers");
        waters::rivers(sheet, &mut drawing, Look::Inked);
        drawing.group("water");
        let coasts = sheet.rings(&land.still.map(|cells| -cells), 0.0);
        drawing.pen(DVec2::ZERO, 1.0).areas(&coasts, SEA);
        drawing.group("coasts");
        drawing.pen(DVec2::ZERO, 1.0).lines(&coasts, 1.25 * sheet.unit, INK);
        let before = drawing.shapes.len();
        drawing.groups.extend(self.over.groups.iter().map(|&(first, name)| (before + first, name)));
        drawing.shapes.extend(self.over.shapes.iter().cloned());
        drawing.group("furniture");
        drawing.shapes.extend(self.squares(sheet, own, corners).shapes);
        let shows = |[low, high]: [DVec2; 2]| {
            ((low - sheet.unit).cmple(corners[1]) & (high + sheet.unit).cmpge(corners[0])).all()
        };
        for shape in &mut drawing.shapes {
            match &mut shape.form {
                Form::Fill(rings) => rings.retain(|ring| shows(bounds(ring.iter().copied()))),
                Form::Strokes(lines) => lines.retain(|line| shows(bounds(line.iter().map(|nib| nib.0)))),
                Form::Text(_) => {}
            }
        }
        drawing
    }
}

/// Small words that start at a place.
fn note(sheet: &Sheet, drawing: &mut Drawing, words: &str, start: DVec2) {
    let mut text = Text::new(words, Face::Regular, 7.5 * sheet.unit, 0.0);
    (text.at, text.halo) = (start + text.reach().with_y(0.0), Some(faint(PAPER, 0.6)));
    drawing.shapes.push(Shape { form: Form::Text(text), colour: INK });
}
