//! States: as tints that deepen toward their borders, as lines and names, and as the ids of the `states` layer.

use glam::DVec2;

use super::Sheet;
use super::lettering::{Letterer, Pose, in_capitals};
use crate::draw::text::Face;
use crate::draw::{Colour, Drawing, INK, PAPER, faint, mix, rgb};
use crate::life::states::Realm;
use crate::line::{dashes, heading, rectangle, spaced};

/// The washes of an old atlas.
const TINTS: [Colour; 6] = [rgb(0xdf8389), rgb(0xebc648), rgb(0x8ab560), rgb(0xad94cf), rgb(0xea9a50), rgb(0xb0a283)];
/// The colour of land that no state holds.
const ICE: Colour = rgb(0xf8f6ee);
/// How strong a tint is on its border.
const DEPTH: f64 = 0.8;
/// It is paled by this much at each of these distances from a border or a coast, in the sheet's units.
const PALINGS: (f64, [f64; 4]) = (0.2, [2.2, 4.0, 6.5, 10.0]);
const BORDER: Colour = rgb(0x5b2a33);
/// The sizes that are tried for a name, each with the space between its letters.
const SIZES: [(f64, f64); 6] = [(19.0, 0.46), (16.0, 0.38), (13.5, 0.3), (11.5, 0.22), (10.0, 0.14), (8.5, 0.06)];
/// A name takes the first size at which its cost is under this. Lying wholly on another state costs 1.
const FIT: f64 = 0.1;
/// It is tried at about this many places.
const PLACES: usize = 140;
/// Some of those lie this far east and south of its capital, in the sheet's units.
const OFFSHORE: DVec2 = DVec2::new(34.0, 19.0);
/// It is turned by each of these shares of a full turn.
const TURNS: [f64; 5] = [0.0, -0.04, 0.04, -0.1, 0.1];
/// The radians by which it arches from end to end, where it is turned.
const ARCH: f64 = 0.3;

/// The tint of each state.
pub fn colours(realm: &Realm) -> Vec<Colour> {
    realm.colouring(TINTS.len()).into_iter().map(|colour| TINTS[colour]).collect()
}

/// Washes each state. They run out to sea, so water is drawn later.
pub fn tints(sheet: &Sheet, drawing: &mut Drawing) {
    let (land, realm) = (&sheet.life.land, &sheet.life.realm);
    drawing.group("states");
    let (mut pen, mut inside) = (drawing.pen(DVec2::ZERO, 1.0), land.shore.clone());
    pen.area(&rectangle(DVec2::NEG_ONE, land.size() + 1.0), ICE);
    realm.states.iter().zip(colours(realm)).for_each(|(state, tint)| pen.areas(&state.rings, mix(PAPER, tint, DEPTH)));
    inside.values.iter_mut().zip(&realm.owner).filter(|cell| *cell.1 == 0).for_each(|cell| *cell.0 = 0.0);
    let reach = PALINGS.1[PALINGS.1.len() - 1] * sheet.unit + 2.0;
    on_land(sheet).for_each(|line| land.approach(&mut inside, &line, 0.0, reach));
    for away in PALINGS.1 {
        pen.areas(sheet.rings(&inside, (away * sheet.unit) as f32), faint(PAPER, PALINGS.0));
    }
}

/// The stretches of borders that are on land.
pub fn on_land<'a>(sheet: &'a Sheet) -> impl Iterator<Item = Vec<DVec2>> + 'a {
    let (land, borders) = (&sheet.life.land, sheet.life.realm.borders.iter());
    borders.flat_map(|border| {
        let line = spaced(&border.line, 0.5);
        line.split(|&at| land.shore.sample(at) < 0.0).filter(|run| run.len() > 1).map(Vec::from).collect::<Vec<_>>()
    })
}

/// A fine broken line along each of `lines`.
pub fn borders(sheet: &Sheet, drawing: &mut Drawing, lines: Vec<Vec<DVec2>>) {
    if !lines.is_empty() {
        drawing.group("borders");
    }
    let (mut pen, unit) = (drawing.pen(DVec2::ZERO, 1.0), sheet.unit);
    pen.lines(&lines, 2.6 * unit, faint(BORDER, 0.18));
    pen.lines(lines.iter().flat_map(|line| dashes(line, 4.4 * unit, 2.2 * unit)), 1.05 * unit, BORDER);
}

/// The colour of the name of a state with this tint.
pub fn ink(tint: Colour) -> Colour {
    mix(INK, tint, 0.17)
}

impl Letterer<'_> {
    /// Each state's name, as large as fits inside it. The smallest go first, as they may need their neighbours' room.
    pub(super) fn states(&mut self) {
        let (life, land, realm) = (self.sheet.life, &self.sheet.life.land, &self.sheet.life.realm);
        let mut cells = vec![Vec::new(); realm.states.len() + 1];
        (0..realm.owner.len())
            .filter(|&cell| land.still[cell] > 0.0)
            .for_each(|cell| cells[usize::from(realm.owner[cell])].push(cell));
        let (mut ids, tints): (Vec<_>, _) = ((1..cells.len()).collect(), colours(realm));
        ids.sort_by_key(|&id| cells[id].len());
        for id in ids {
            let (words, cells) = (in_capitals(self.own, &life.names.states[id - 1]), &cells[id]);
            // A stride of the golden ratio falls evenly on any shape.
            let pick = |index: usize| (index as f64 * 0.618_033_989).fract() * cells.len() as f64;
            let mut places: Vec<_> =
                (0..PLACES.min(cells.len())).map(|index| land.centre(cells[pick(index) as usize])).collect();
            // The name of a small island stands off its shore.
            let capital = life.towns[realm.states[id - 1].capital].at;
            places.extend((0..16).map(|side| capital + heading(f64::from(side) / 16.0) * OFFSHORE * self.sheet.unit));
            let spread = |at: DVec2| places.iter().map(|&other| land.distance(at, other)).sum::<f64>();
            let spreads: Vec<_> = places.iter().map(|&at| spread(at) + 1.0).collect();
            let least = spreads.iter().copied().fold(f64::MAX, f64::min);
            let abroad = |at: DVec2| match land.cell(at) {
                cell if land.shore[cell].abs() < 1.0 => 0.9,
                cell if land.shore[cell] < 0.0 => 0.45,
                cell => f64::from(usize::from(realm.owner[cell]) != id),
            };
            for (rank, (size, tracking)) in SIZES.into_iter().enumerate() {
                let mut text = self.text(&words, Face::Regular, size, tracking, PAPER);
                text.halo = Some(faint(PAPER, 0.5));
                let arch = if text.letters().is_some() { ARCH / text.width().max(text.size) } else { 0.0 };
                let poses = places.iter().zip(&spreads).flat_map(|(&at, spread)| {
                    let pose =
                        move |turn: f64| Pose { at, along: heading(turn), bend: if turn == 0.0 { 0.0 } else { arch } };
                    TURNS.map(|turn| (0.12 * (spread / least - 1.0) + 0.6 * turn.abs(), pose(turn)))
                });
                let limit = if rank + 1 < SIZES.len() { FIT * (1.0 + 0.25 * rank as f64) } else { f64::MAX };
                if self.write_within(limit, text, ink(tints[id - 1]), poses, abroad) {
                    break;
                }
            }
        }
    }
}

/// The `states` layer with its sea still claimed, for pixels that are `pixel` cells wide.
pub fn ids(realm: &Realm, pixel: f64) -> Drawing {
    let (mut drawing, colour) = (Drawing::default(), |id: u8| [id, 0, 0, 255]);
    let mut pen = drawing.pen(DVec2::ZERO, 1.0);
    // Where three meet, none may cover half of a pixel.
    for border in realm.borders.iter().filter(|border| !border.between.contains(&0)) {
        pen.lines([&border.line], 1.5 * pixel, colour(border.between[0]));
    }
    realm.states.iter().zip(1..).for_each(|(state, id)| pen.areas(&state.rings, colour(id)));
    drawing
}
