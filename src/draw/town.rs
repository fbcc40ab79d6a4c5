//! Symbols for towns. Each is drawn from -1 to 1 both ways.

use glam::{DVec2, dvec2};

use super::{Colour, INK, Pen, faint, mix, rgb};
use crate::line::rectangle;
use crate::random::Key;

const WALL: Colour = rgb(0xf7efd9);
const STONE: Colour = rgb(0xdcd3bf);
const ROOFS: [Colour; 3] = [rgb(0xb5432c), rgb(0xc4622f), rgb(0x9c3a2e)];
const SLATE: Colour = rgb(0x4f6680);
const LINE: f64 = 0.065;

/// How large a town is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Rank {
    /// A few houses.
    Village,
    /// Houses round a spire.
    Town,
    /// A walled keep.
    City,
}

/// A part of a building, outlined, with its east side in shade.
fn part(pen: &mut Pen, ring: &[DVec2], shaded: &[DVec2], colour: Colour) {
    pen.area(ring, colour);
    pen.area(shaded, faint(INK, 0.25));
    pen.outline(ring, LINE, INK);
}

/// A house that stands on `(x, y)`, with its gable to the west.
fn house(pen: &mut Pen, DVec2 { x, y }: DVec2, half: f64, key: Key) {
    let (eaves, ridge, corner) = (y - 0.85 * half, y - 1.7 * half, x - 0.1 * half);
    let (west, east, peak) = (x - half, x + half, x - 0.55 * half);
    let front = [[west, y], [west, eaves], [peak, ridge], [corner, eaves], [east, eaves], [east, y]].map(DVec2::from);
    part(pen, &front, &rectangle(dvec2(corner, eaves), dvec2(east, y)), WALL);
    let roof = [[peak, ridge], [x + 0.6 * half, ridge], [east + 0.1 * half, eaves], [corner, eaves]].map(DVec2::from);
    part(pen, &roof, &[], ROOFS[key.bits() as usize % ROOFS.len()]);
    pen.area(&rectangle(dvec2(peak - 0.16 * half, y - 0.55 * half), dvec2(peak + 0.16 * half, y)), INK);
}

/// A tower that stands on `(x, y)`, with a pointed roof. Returns its tip.
fn tower(pen: &mut Pen, DVec2 { x, y }: DVec2, half: f64, height: f64, roof: Colour) -> DVec2 {
    let (eaves, tip) = (y - height, dvec2(x, y - height - 2.4 * half));
    let shaded = rectangle(dvec2(x + 0.3 * half, eaves), dvec2(x + half, y));
    part(pen, &rectangle(dvec2(x - half, eaves), dvec2(x + half, y)), &shaded, mix(WALL, STONE, 0.5));
    let rim = [-1.3, 0.3, 1.3].map(|side| dvec2(x + side * half, eaves));
    part(pen, &[rim[0], tip, rim[2]], &[rim[1], tip, rim[2]], roof);
    pen.lines([[dvec2(x - 0.1 * half, eaves + 0.14), dvec2(x - 0.1 * half, eaves + 0.24)]], 0.08, INK);
    tip
}

/// What stands behind a capital.
pub fn capital(pen: &mut Pen) {
    pen.discs([(DVec2::ZERO, 1.14)], ROOFS[2]);
    pen.discs([(DVec2::ZERO, 1.02)], rgb(0xf3cd5a));
}

impl Rank {
    /// Every rank.
    pub const ALL: [Self; 3] = [Self::Village, Self::Town, Self::City];

    /// Its name in files.
    pub fn name(self) -> &'static str {
        ["village", "town", "city"][self as usize]
    }

    /// Draws one, whose details come from `key`.
    pub fn draw(self, pen: &mut Pen, key: Key) {
        let (way, vary) = (key.at(0).signed().signum(), |index: u64| 1.0 + 0.1 * key.at(index).signed());
        pen.oval(dvec2(0.04, 0.68), dvec2(0.94, 0.2), 24, faint(INK, 0.22));
        match self {
            Self::Village => {
                house(pen, dvec2(0.05 * way, 0.12), 0.42 * vary(1), key.at(1));
                house(pen, dvec2(0.46 * way, 0.6), 0.4 * vary(2), key.at(2));
                house(pen, dvec2(-0.42 * way, 0.74), 0.42 * vary(3), key.at(3));
            }
            Self::Town => {
                house(pen, dvec2(0.5 * way, 0.28), 0.34 * vary(1), key.at(1));
                tower(pen, dvec2(-0.08 * way, 0.5), 0.2, 0.86 * vary(2), SLATE);
                house(pen, dvec2(-0.55 * way, 0.66), 0.33 * vary(3), key.at(3));
                house(pen, dvec2(0.28 * way, 0.78), 0.36 * vary(4), key.at(4));
            }
            Self::City => {
                house(pen, dvec2(0.36 * way, 0.3), 0.28 * vary(1), key.at(1));
                let tip = tower(pen, dvec2(-0.12 * way, 0.4), 0.19, 0.6 * vary(2), ROOFS[0]);
                let flag = [DVec2::ZERO, dvec2(0.0, -0.22), dvec2(0.34, -0.14), dvec2(0.0, -0.06)];
                part(pen, &flag.map(|corner| tip + corner), &[], rgb(0xe0a92e));
                let merlons = (0..5).flat_map(|index| {
                    let west = -0.6 + 0.26 * f64::from(index);
                    [dvec2(west, 0.3), dvec2(west, 0.19), dvec2(west + 0.16, 0.19), dvec2(west + 0.16, 0.3)]
                });
                part(pen, &merlons.chain([dvec2(0.6, 0.76), dvec2(-0.6, 0.76)]).collect::<Vec<_>>(), &[], STONE);
                let gate = [[-0.14, 0.76], [-0.14, 0.54], [0.0, 0.43], [0.14, 0.54], [0.14, 0.76]];
                pen.area(&gate.map(DVec2::from), INK);
                for (side, index) in [(-0.7, 3), (0.7, 4)] {
                    tower(pen, dvec2(side, 0.8), 0.17, 0.7 * vary(index), ROOFS[0]);
                }
            }
        }
    }
}
