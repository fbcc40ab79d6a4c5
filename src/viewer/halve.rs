//! Makes one row of a coarser level from two rows of the finer one.

use crate::layer::{AnyLayer, Layer};

/// Takes two rows of cells as bytes.
pub type Halve = fn(&[u8], &[u8]) -> Vec<u8>;

/// Ids are picked, as their mean is no id. Flow keeps its greatest, so that rivers stay. All else is averaged.
pub fn rule(layer: AnyLayer, floats: bool) -> Halve {
    match (floats, layer.channels()) {
        (true, _) if layer == Layer::Flow => |upper, lower| rows::<4>(upper, lower, greatest),
        (true, 1) => |upper, lower| rows::<4>(upper, lower, mean_of_floats),
        (true, _) => |upper, lower| rows::<8>(upper, lower, mean_of_floats),
        (false, 1) if layer.fixed().is_none() => |upper, lower| rows::<1>(upper, lower, mean_of_bytes),
        (false, 1) => |upper, lower| rows::<1>(upper, lower, |cells| cells[0]),
        (false, 3) => |upper, lower| rows::<3>(upper, lower, mean_of_bytes),
        (false, _) => |upper, lower| rows::<4>(upper, lower, mean_of_bytes),
    }
}

/// Cells have `N` bytes. A last cell with no partner counts twice.
fn rows<const N: usize>(upper: &[u8], lower: &[u8], mix: impl Fn([[u8; N]; 4]) -> [u8; N]) -> Vec<u8> {
    let [(upper, upper_odd), (lower, lower_odd)] = [upper, lower].map(|row| row.as_chunks::<N>().0.as_chunks::<2>());
    let mut cells: Vec<_> = upper.iter().zip(lower).map(|(a, b)| mix([a[0], a[1], b[0], b[1]])).collect();
    cells.extend(upper_odd.iter().zip(lower_odd).map(|(&a, &b)| mix([a, a, b, b])));
    cells.into_flattened()
}

fn greatest(cells: [[u8; 4]; 4]) -> [u8; 4] {
    cells.map(f32::from_ne_bytes).into_iter().fold(f32::MIN, f32::max).to_ne_bytes()
}

fn mean_of_floats<const N: usize>(cells: [[u8; N]; 4]) -> [u8; N] {
    let mut mean = [0; N];
    for (channel, out) in mean.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        let [a, b, c, d] = cells.map(|cell| f32::from_ne_bytes(cell.as_chunks().0[channel]));
        *out = (0.25 * ((a + b) + (c + d))).to_ne_bytes();
    }
    mean
}

fn mean_of_bytes<const N: usize>([a, b, c, d]: [[u8; N]; 4]) -> [u8; N] {
    std::array::from_fn(|at| {
        ((u16::from(a[at]) + u16::from(b[at]) + u16::from(c[at]) + u16::from(d[at]) + 2) / 4) as u8
    })
}
