//! The model's grid of latitudes and longitudes, with its gradients and filters.
//!
//! Rows run from north to south, and are rings: nothing here knows where a row begins. Toward the poles cells are taken
//! to be no narrower than [`MIN_NARROWING`] of their height.

use std::array::from_fn;

pub const MONTHS: usize = 12;
const MIN_NARROWING: f32 = 0.1;

/// `N` numbers for each cell, row by row. The months are worked on side by side.
pub type Map<const N: usize> = Vec<[f32; N]>;
pub type Monthly = Map<MONTHS>;
pub type Yearly = Map<1>;

pub struct Mesh {
    pub columns: usize,
    /// Of each row, in degrees.
    pub latitude: Vec<f32>,
    /// Of the cells of each row.
    pub width_km: Vec<f32>,
    pub height_km: f32,
}

pub fn bell(value: f32, width: f32) -> f32 {
    libm::expf(-(value * value / (width * width)).min(30.0))
}

/// `value` near 0, levelling off at plus and minus `limit`.
pub fn saturate(value: f32, limit: f32) -> f32 {
    value * limit / (limit * limit + value * value).sqrt()
}

/// `value.max(0)`, with its corner rounded over `width`.
pub fn excess(value: f32, width: f32) -> f32 {
    0.5 * (value + (value * value + width * width).sqrt())
}

pub fn mean<const N: usize>(values: &[f32; N]) -> f32 {
    values.iter().sum::<f32>() / N as f32
}

/// Solves `y[i] = ring[i] + gain(i) * y[i - 1]` in place all round a ring, or with `y[i + 1]` if not `EASTWARD`.
#[inline]
pub fn recur<const N: usize, const EASTWARD: bool>(ring: &mut [[f32; N]], gain: impl Fn(usize) -> [f32; N]) {
    let count = ring.len();
    let (mut carried, mut left) = ([0.0; N], [1.0; N]);
    for step in 0..count {
        let at = if EASTWARD { step } else { count - 1 - step };
        let (own, gain) = (ring[at], gain(at));
        for lane in 0..N {
            carried[lane] = own[lane] + gain[lane] * carried[lane];
            // The floor keeps clear of denormal numbers, which are slow.
            left[lane] = left[lane] * gain[lane] + 1e-20;
        }
    }
    carried = from_fn(|lane| carried[lane] / (1.0 - left[lane]));
    for step in 0..count {
        let at = if EASTWARD { step } else { count - 1 - step };
        let (own, gain) = (ring[at], gain(at));
        for lane in 0..N {
            carried[lane] = own[lane] + gain[lane] * carried[lane];
        }
        ring[at] = carried;
    }
}

impl Mesh {
    pub fn new([columns, rows]: [usize; 2], radius_km: f32) -> Self {
        let latitude: Vec<_> =
            (0..rows).map(|row| 90.0 * (rows as f32 - 1.0 - 2.0 * row as f32) / rows as f32).collect();
        let half_turn_km = std::f32::consts::PI * radius_km;
        let narrowing = |degrees: &f32| libm::cosf(degrees.to_radians()).max(MIN_NARROWING);
        let width_km = latitude.iter().map(|at| narrowing(at) * 2.0 * half_turn_km / columns as f32).collect();
        Self { columns, latitude, width_km, height_km: half_turn_km / rows as f32 }
    }

    pub fn rows(&self) -> usize {
        self.latitude.len()
    }

    /// The map of `value(cell, row, month)`.
    #[inline]
    pub fn map<const N: usize>(&self, value: impl Fn(usize, usize, usize) -> f32) -> Map<N> {
        let mut map = vec![[0.0; N]; self.columns * self.rows()];
        for (row, ring) in map.chunks_mut(self.columns).enumerate() {
            for (lanes, cell) in ring.iter_mut().zip(row * self.columns..) {
                for (lane, own) in lanes.iter_mut().enumerate() {
                    *own = value(cell, row, lane);
                }
            }
        }
        map
    }

    /// The cells to the east, west, north and south. Past a pole it is the cell itself.
    #[inline]
    pub fn around(&self, cell: usize, row: usize) -> [usize; 4] {
        let (first, columns) = (row * self.columns, self.columns);
        [
            if cell + 1 == first + columns { first } else { cell + 1 },
            if cell == first { first + columns - 1 } else { cell - 1 },
            if row == 0 { cell } else { cell - columns },
            if row + 1 == self.rows() { cell } else { cell + columns },
        ]
    }

    /// The rise in 1000 km toward the east, and toward the north.
    pub fn gradient<const N: usize>(&self, map: &Map<N>) -> [Map<N>; 2] {
        [0, 1].map(|axis| {
            self.map(|cell, row, lane| {
                let (near, step_km) = (self.around(cell, row), [self.width_km[row], self.height_km][axis]);
                (map[near[2 * axis]][lane] - map[near[2 * axis + 1]][lane]) * (500.0 / step_km)
            })
        })
    }

    /// The mean of each row.
    pub fn zonal_mean<const N: usize>(&self, map: &Map<N>) -> Map<N> {
        let mean = |ring: &[[f32; N]], lane: usize| ring.iter().map(|own| own[lane]).sum::<f32>() / ring.len() as f32;
        map.chunks(self.columns).map(|ring| from_fn(|lane| mean(ring, lane))).collect()
    }

    /// Carries a map along its rows, fading to 1/e in `km`.
    pub fn trail<const N: usize, const EASTWARD: bool>(&self, mut map: Map<N>, km: f32) -> Map<N> {
        for (ring, width_km) in map.chunks_mut(self.columns).zip(&self.width_km) {
            let kept = km / (km + width_km);
            ring.as_flattened_mut().iter_mut().for_each(|value| *value *= 1.0 - kept);
            recur::<N, EASTWARD>(ring, |_| [kept; N]);
        }
        map
    }

    pub fn smooth_rows<const N: usize>(&self, map: Map<N>, km: f32) -> Map<N> {
        self.trail::<N, false>(self.trail::<N, true>(map, km), km)
    }

    /// A blur that is nearly a Gaussian with a deviation of `km`.
    pub fn smooth<const N: usize>(&self, mut map: Map<N>, km: f32) -> Map<N> {
        let (stride, taken) = (self.columns * N, self.height_km / (km / 2.0 + self.height_km));
        let carry = |before: &mut [f32], ring: &mut [f32]| {
            for (before, own) in before.iter_mut().zip(ring) {
                *before += taken * (*own - *before);
                *own = *before;
            }
        };
        for _ in 0..2 {
            map = self.smooth_rows(map, km / 2.0);
            // Southward and northward from the same start, so that neither pole is favoured.
            let (mut southward, northward) = (map.as_flattened().to_vec(), map.as_flattened_mut());
            let (mut first, mut last) = (southward[..stride].to_vec(), northward[northward.len() - stride..].to_vec());
            southward.chunks_mut(stride).for_each(|ring| carry(&mut first, ring));
            northward.chunks_mut(stride).rev().for_each(|ring| carry(&mut last, ring));
            northward.iter_mut().zip(southward).for_each(|(own, other)| *own = 0.5 * (*own + other));
        }
        map
    }
}
