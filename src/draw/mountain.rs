//! Symbols for high ground. Each is drawn from -1 to 1 across, and [`HEIGHT`] up and down.

use glam::{DVec2, dvec2};

use super::{INK, Look, Nib, PAPER, Pen, faint, mix, rgb};
use crate::line::{between, heading};
use crate::random::Key;

/// Half a symbol's height, as a share of half its width.
pub const HEIGHT: f64 = 0.62;

/// A kind of high ground.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Relief {
    /// Low and round.
    Hill,
    /// A rocky summit.
    Peak,
    /// A summit under snow.
    Snowy,
}

impl Relief {
    /// Every kind.
    pub const ALL: [Self; 3] = [Self::Hill, Self::Peak, Self::Snowy];

    /// Its name in files.
    pub fn name(self) -> &'static str {
        ["hill", "peak", "snowy"][self as usize]
    }

    /// Draws one, whose shape comes from `key`.
    pub fn draw(self, pen: &mut Pen, key: Key, look: Look) {
        if self == Self::Hill { hill(pen, key, look) } else { peak(pen, key, look, self == Self::Snowy) }
    }
}

/// A line that is `half` wide at its start and thins toward its end.
fn thinning(line: &[DVec2], half: f64) -> Vec<Nib> {
    (0..).zip(line).map(|(step, &at)| (at, half * (1.0 - 0.7 * f64::from(step) / (line.len() - 1) as f64))).collect()
}

fn hill(pen: &mut Pen, key: Key, look: Look) {
    let (top, foot) = (dvec2(0.15 * key.at(0).signed(), -0.24 + 0.1 * key.at(1).signed()), 0.42);
    let side = |way: f64| {
        // Half a cosine wave, drawn out a little further on one side than on the other.
        let reach = way * (0.86 + 0.09 * key.at(way.to_bits()).signed()) - top.x;
        let place =
            |out: f64| dvec2(top.x + reach * out, top.y + (foot - top.y) * (1.0 - heading(0.39 * out).x) / 1.77);
        (0..=10).map(|step| place(f64::from(step) / 10.0)).collect::<Vec<_>>()
    };
    let (west, east) = (side(-1.0), side(1.0));
    let [lit, dark] = match look {
        Look::Inked => [mix(PAPER, rgb(0xb9b47a), 0.35), faint(rgb(0x7a6242), 0.4)],
        Look::Painted(_) => [rgb(0xb4b56f), faint(rgb(0x44502c), 0.5)],
    };
    let outline: Vec<_> =
        west.iter().rev().chain(&east).copied().chain([dvec2(0.3, foot + 0.06), dvec2(-0.3, foot + 0.06)]).collect();
    pen.area(&outline, lit);
    pen.area(
        &[&east[..], &[dvec2(0.2, foot + 0.05), dvec2(0.3, 0.28), dvec2(0.27, 0.1), dvec2(top.x + 0.14, top.y + 0.14)]]
            .concat(),
        dark,
    );
    pen.strokes([thinning(&west, 0.055), thinning(&east, 0.055)], faint(INK, 0.85));
}

/// From the summit to a foot, with a shoulder on the way.
fn flank(summit: DVec2, foot: DVec2, key: Key) -> [DVec2; 7] {
    let (way, shoulder) = (foot.x.signum(), 0.35 + 0.2 * key.at(0).share());
    let on =
        |share: f64, index: u64, by: DVec2| between(summit, foot, share) + by + key.at(index).signed_pair() * 0.025;
    let rise = 0.03 + 0.13 * key.at(1).share();
    [
        summit,
        on(0.17, 2, dvec2(0.01 * way, 0.0)),
        on(shoulder - 0.04, 3, dvec2(-0.03 * way, 0.03)),
        on(shoulder, 4, dvec2(0.05 * way, -rise)),
        on(shoulder + 0.2, 5, dvec2(0.0, 0.02)),
        on(0.87, 6, dvec2(-0.02 * way, 0.04)),
        foot,
    ]
}

fn peak(pen: &mut Pen, key: Key, look: Look, snowy: bool) {
    let (summit, ground) = (dvec2(0.22 * key.at(0).signed(), 0.05 + 0.16 * key.at(1).share() - HEIGHT), HEIGHT - 0.1);
    let [west, east] = [(-0.97, 2), (0.97, 3)].map(|(foot, index)| flank(summit, dvec2(foot, ground), key.at(index)));
    let spine = [0.0, 0.2, 0.4, 0.6, 0.8, 1.0].map(|down: f64| {
        let turn = if (down * 5.0).round() % 2.0 == 0.0 { 1.0 } else { -1.0 };
        let swing = turn * down.min(0.4) * (0.1 + 0.25 * key.at(down.to_bits()).share());
        between(summit, dvec2(summit.x + 0.12, HEIGHT), down) + dvec2(swing, 0.0)
    });
    let [lit, dark] = match look {
        Look::Inked => [mix(PAPER, rgb(0xd8c7a2), 0.6), faint(rgb(0x5f4d3c), 0.52)],
        Look::Painted(_) => [rgb(0xc2ae92), faint(rgb(0x3a3444), 0.56)],
    };
    let outline: Vec<_> =
        west.iter().rev().chain(&east).copied().chain([spine[5], dvec2(-0.5, ground + 0.05)]).collect();
    pen.area(&outline, lit);
    if snowy {
        let hem = (1..7).map(|step| {
            let low = if step % 2 == 1 { 0.16 } else { -0.06 } + 0.05 * key.at(10 + step).signed();
            between(east[2], west[2], step as f64 / 7.0) + dvec2(0.0, low)
        });
        let cap = west[..3].iter().rev().chain(&east[..3]).copied().chain(hem);
        pen.area(&cap.collect::<Vec<_>>(), rgb(0xfdfcf6));
    }
    pen.area(&east.iter().chain(spine.iter().rev()).copied().collect::<Vec<_>>(), dark);
    let gully = |from: DVec2, toward: DVec2, share: f64| thinning(&[from, between(from, toward, share)], 0.022);
    let gullies = [
        gully(west[2], dvec2(-0.25, ground), 0.45),
        gully(west[3], dvec2(-0.55, ground), 0.5),
        gully(spine[2], dvec2(-0.45, ground), 0.5),
        gully(spine[1], dvec2(0.5, ground), 0.5),
        gully(spine[3], dvec2(0.6, ground), 0.7),
        gully(east[3], dvec2(0.5, ground), 0.6),
    ];
    pen.strokes(gullies, faint(INK, 0.55));
    pen.strokes([thinning(&west, 0.04), thinning(&east, 0.046), thinning(&spine[..5], 0.03)], INK);
}
