//! Which cells along an axis make up a sample.

/// Samples this many cells apart, or more, are means.
const AVERAGED_FROM: f64 = 1.5;

/// The cells that one sample is made of, in rising order, with their weights. A sample with none is 0.
pub type Taps = Vec<(u32, f32)>;

/// The world along one axis.
#[derive(Debug, Clone, Copy)]
pub struct Side {
    pub cells: u32,
    pub cell_m: f64,
    pub wraps: bool,
}

impl Side {
    /// The sample at `place`, in cells from the first one's centre, when samples are `step` cells apart.
    pub fn taps(self, place: f64, step: f64) -> Taps {
        let last = f64::from(self.cells - 1);
        let place = if self.wraps { place } else { place.clamp(0.0, last) };
        let room = if self.wraps { last / 2.0 } else { place.min(last - place) };
        let reach = if step < AVERAGED_FROM { 0.0 } else { ((step - 1.0) / 2.0).min(room) };
        let area_before = |x: f64| 0.5 + x.clamp(-1.0, 1.0) * (1.0 - x.abs().min(1.0) / 2.0);
        let weight = |away: f64| match reach < 1e-3 {
            true => 1.0 - away.abs(),
            false => (area_before(away + reach) - area_before(away - reach)) / (2.0 * reach),
        };
        let near = (place - reach).floor() as i64..=(place + reach).ceil() as i64;
        let taps = near.map(|cell| (cell.rem_euclid(self.cells.into()) as u32, weight(cell as f64 - place) as f32));
        let mut taps: Taps = taps.filter(|tap| tap.1 > 1e-9).collect();
        taps.sort_by_key(|tap| tap.0);
        taps
    }
}
