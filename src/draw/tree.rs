//! Lorenz trees. Each is drawn from -1 to 1 both ways, standing on the bottom.
//!
//! Seen along its x axis the attractor is a round crown, and along y a pair of wings. A tree's orbit is followed for
//! thousands of steps, and leaves a clump of leaves wherever it first comes into free space.

use glam::{DVec2, dvec2};

use super::colour::tone;
use super::{Colour, INK, Look, Nib, Pen, boughs, faint, lorenz, mix, rgb};
use crate::line::{between, heading};
use crate::random::Key;

/// Where the trunk meets the ground.
const FOOT: DVec2 = dvec2(0.0, 0.84);
/// By now orbits that began side by side have left their first wing, and parted.
const SETTLED: usize = 3500;

/// A kind of tree.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Species {
    /// Broad and dense.
    Oak,
    /// Narrow and upright.
    Pine,
    /// Wide and sparse.
    Mystic,
    /// Of middle size, in warm colours.
    Autumn,
}

impl Species {
    /// Every species.
    pub const ALL: [Self; 4] = [Self::Oak, Self::Pine, Self::Mystic, Self::Autumn];

    /// Its name in files.
    pub fn name(self) -> &'static str {
        ["oak", "pine", "mystic", "autumn"][self as usize]
    }

    /// Its leaves in shade, in the open and in the sun.
    fn leaves(self) -> [Colour; 3] {
        [
            [0x1f4423, 0x44802f, 0xa3c659],
            [0x11332c, 0x276148, 0x6aa56b],
            [0x452a7a, 0x8a5cc8, 0xe3c0f7],
            [0x862c17, 0xd9701f, 0xf8c84e],
        ][self as usize]
            .map(rgb)
    }
}

/// One tree.
#[derive(Debug, Clone, Copy)]
pub struct Tree {
    /// Its kind.
    pub species: Species,
    /// Where it stands, in shares of the map's sides. Its orbit starts from there.
    pub place: DVec2,
    /// Its own random stream.
    pub key: Key,
}

/// How far a direction faces the sun, which is in the north-west.
fn sunward(toward: DVec2) -> f64 {
    -0.6 * toward.x - 0.8 * toward.y
}

impl Tree {
    /// Where the orbit runs in the picture.
    fn path(&self) -> impl Iterator<Item = DVec2> {
        let species = self.species;
        lorenz::orbit(self.place, self.key).skip(SETTLED).map(move |[x, y, z]| {
            let (across, up) = ((y / 22.0).clamp(-1.0, 1.0), ((z - 26.0) / 19.0).clamp(-1.0, 1.0));
            match species {
                Species::Oak => dvec2(0.68 * across * (1.0 - 0.2 * up).min(1.0), -0.17 - 0.44 * up),
                Species::Autumn => dvec2(0.44 * across * (1.0 - 0.3 * up).min(1.1), -0.2 - 0.5 * up),
                Species::Mystic => dvec2(0.8 * (x / 18.0).clamp(-1.0, 1.0), -0.27 - 0.5 * up),
                Species::Pine => dvec2(across, up),
            }
        })
    }

    /// Discs of about `radius` on the orbit, no nearer one another than `gap`, from the top down.
    fn clumps(&self, radius: f64, gap: f64) -> Vec<Nib> {
        let mut clumps: Vec<Nib> = Vec::new();
        for at in self.path().take(3000).step_by(4) {
            if clumps.iter().all(|clump| clump.0.distance(at) > gap) {
                clumps.push((at, radius * (1.0 + 0.14 * self.key.at(clumps.len() as u64).signed())));
            }
        }
        clumps.sort_by(|a, b| a.0.y.total_cmp(&b.0.y));
        clumps
    }

    /// The published form, in cells from the tree's own: a point for each of a few dozen steps.
    pub fn draw_published(&self, pen: &mut Pen) {
        let (scale, steps) = [(0.10, 75), (0.07, 62), (0.11, 75), (0.09, 55)][self.species as usize];
        let points = lorenz::orbit(self.place, self.key).take(steps);
        pen.lines([[DVec2::ZERO, dvec2(0.0, -4.0)]], 1.0, rgb(0x5a3d26));
        pen.discs(points.map(|[x, _, z]| (dvec2(scale * x, -4.0 - scale * (z - 10.0)), 0.6)), self.species.leaves()[1]);
    }

    /// Draws its shade, trunk and canopy.
    pub fn draw(&self, pen: &mut Pen, look: Look) {
        let (leaves, shade) = match look {
            Look::Inked => (self.species.leaves().map(|leaf| mix(leaf, rgb(0xc3c48e), 0.42)), faint(INK, 0.2)),
            Look::Painted(_) => (self.species.leaves(), faint(rgb(0x0c1a14), 0.32)),
        };
        let spread = [0.74, 0.56, 0.62, 0.56][self.species as usize];
        let sides = if matches!(look, Look::Painted(pixels) if pixels > 32.0) { 40 } else { 10 };
        pen.oval(dvec2(0.16, FOOT.y + 0.01), dvec2(spread, 0.13), sides, shade);
        match (self.species, look) {
            (Species::Pine, _) => boughs::draw(pen, FOOT, self.path(), self.key, look, leaves),
            (_, Look::Inked) => self.inked(pen, leaves),
            (Species::Mystic, Look::Painted(pixels)) => self.strands(pen, pixels, leaves),
            (_, Look::Painted(pixels)) => self.leafy(pen, pixels, leaves),
        }
    }

    fn inked(&self, pen: &mut Pen, leaves: [Colour; 3]) {
        let sparse = self.species == Species::Mystic;
        let clumps = if sparse { self.clumps(0.27, 0.46) } else { self.clumps(0.36, 0.38) };
        self.trunk(pen, &clumps, if sparse { 1 } else { usize::MAX }, INK);
        pen.discs(clumps.iter().map(|&(at, radius)| (at, radius + 0.1)), INK);
        pen.discs(clumps.iter().copied(), tone(leaves, 0.33));
        let lit = clumps.iter().filter(|clump| sparse || sunward(clump.0 - dvec2(0.0, -0.2)) > -0.2);
        pen.discs(lit.map(|&(at, radius)| (at + dvec2(-0.2, -0.25) * radius, 0.68 * radius)), tone(leaves, 0.72));
    }

    /// A trunk with a limb to one in `every` of the clumps. Returns the trunk's line.
    fn trunk(&self, pen: &mut Pen, clumps: &[Nib], every: usize, colour: Colour) -> [Nib; 4] {
        let (girth, lean) = ([0.115, 0.07, 0.075, 0.07][self.species as usize], self.key.named("lean").signed());
        let trunk = [
            (dvec2(0.0, FOOT.y - 0.6 * girth), 1.35 * girth),
            (dvec2(0.02 * lean, 0.64), girth),
            (dvec2(0.05 * lean, 0.42), 0.9 * girth),
            (dvec2(0.0, 0.1), 0.6 * girth),
        ];
        let limb = |&(to, _): &Nib| {
            let from = between(trunk[2].0, trunk[3].0, (0.1 - to.y).clamp(0.0, 1.0));
            let elbow = dvec2(0.55 * to.x, 0.7 * from.y + 0.3 * to.y);
            let curve = |t: f64| between(between(from, elbow, t), between(elbow, to, t), t);
            [0.0, 0.3, 0.6, 1.0].map(|t| (curve(t), girth * (0.55 - 0.4 * t)))
        };
        pen.strokes(clumps.iter().skip(every - 1).step_by(every).map(limb).chain([trunk]), colour);
        trunk
    }

    fn bark(&self, pen: &mut Pen, clumps: &[Nib], every: usize) {
        let [dark, light] = match self.species {
            Species::Mystic => [0x352b52, 0x8d84b5],
            Species::Autumn => [0x4b382b, 0xa48d72],
            _ => [0x3f2a1a, 0x86603a],
        }
        .map(rgb);
        let trunk = self.trunk(pen, clumps, every, dark);
        pen.strokes([trunk.map(|(at, half)| (at + dvec2(-0.4, 0.0) * half, 0.45 * half))], light);
    }

    /// Clumps lit from the north-west, and if there are the pixels for them, single leaves.
    fn leafy(&self, pen: &mut Pen, pixels: f64, leaves: [Colour; 3]) {
        let clumps = if pixels > 40.0 { self.clumps(0.23, 0.19) } else { self.clumps(0.28, 0.26) };
        self.bark(pen, &clumps, 2);
        pen.discs(clumps.iter().map(|&(at, radius)| (at, radius * if pixels > 40.0 { 0.95 } else { 1.1 })), leaves[0]);
        // Lower clumps first, so that each is overhung by the one above.
        for (&(at, radius), index) in clumps.iter().rev().zip(0..) {
            let key = self.key.named("leaves").at(index);
            let open = 0.42 + 0.4 * sunward(at - dvec2(0.0, -0.2)) + 0.08 * key.signed();
            if pixels <= 40.0 {
                pen.discs([(at + dvec2(-0.1, -0.14) * radius, 0.8 * radius)], tone(leaves, open));
                pen.discs([(at + dvec2(-0.25, -0.35) * radius, 0.45 * radius)], tone(leaves, open + 0.22));
                continue;
            }
            pen.discs([(at, 0.85 * radius)], tone(leaves, open - 0.25));
            let size = (2.6 / pixels).max(0.019);
            let mut tones: [Vec<[Nib; 2]>; 6] = Default::default();
            for key in (0..(0.62 * radius * radius / (size * size)) as u64).map(|leaf| key.at(leaf)) {
                let out = heading(key.at(0).share()) * key.at(1).share().sqrt();
                let stalk = at + dvec2(out.x, 0.88 * out.y) * radius;
                let tip = stalk + out * (1.5 * size) + heading(key.at(2).share()) * (1.3 * size);
                let lit = 0.5 + 0.45 * sunward(out) - 0.1 * out.length() + 0.22 * key.at(3).signed();
                tones[(6.0 * lit).clamp(0.0, 5.0) as usize].push([(stalk, size), (tip, 0.35 * size)]);
            }
            for (level, strokes) in (0..).zip(tones) {
                pen.strokes(strokes, tone(leaves, open - 0.22 + 0.11 * f64::from(level)));
            }
        }
    }

    /// The orbit itself as a web of light, with a few blossoms on it.
    fn strands(&self, pen: &mut Pen, pixels: f64, leaves: [Colour; 3]) {
        let clumps = if pixels > 40.0 { self.clumps(0.1, 0.24) } else { self.clumps(0.17, 0.34) };
        self.bark(pen, &clumps, 2);
        let strand: Vec<_> = self.path().take(3600).step_by(if pixels > 40.0 { 2 } else { 8 }).collect();
        pen.lines([&strand], 0.16, faint(leaves[1], 0.22));
        for (turn, loops) in (0..).zip(strand.chunks(strand.len() / 4)) {
            pen.lines([loops], (0.5 / pixels).max(0.009), faint(tone(leaves, 0.25 + 0.2 * f64::from(turn)), 0.85));
        }
        for (&(at, radius), index) in clumps.iter().zip(0..) {
            let key = self.key.named("blossom").at(index);
            let petals = if pixels > 40.0 { 26 } else { 1 };
            for (level, brightness) in [(0, 0.2), (1, 0.55), (2, 0.9)] {
                let (middle, reach) =
                    (at + dvec2(-0.15, -0.2) * (f64::from(level) * radius), 1.0 - 0.3 * f64::from(level));
                let petal = |key: Key| match petals {
                    1 => (middle, radius * reach),
                    _ => (middle + heading(key.at(0).share()) * (radius * reach * key.at(1).share().sqrt()), 0.02),
                };
                let discs = (0..(petals >> level).max(1)).map(|one| petal(key.at(100 * level as u64 + one)));
                pen.discs(discs, tone(leaves, brightness));
            }
            if index % 3 == 0 {
                pen.discs([(at, 0.55 * radius)], faint(rgb(0x8ff5e6), 0.35));
                pen.discs([(at, 0.22 * radius)], rgb(0xd9fff8));
            }
        }
    }
}
