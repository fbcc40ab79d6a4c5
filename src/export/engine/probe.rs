//! Reads a layer at scattered places, in one pass from north to south.

use glam::DVec2;

use super::Frame;
use crate::error::Result;
use crate::export::cut::Cut;
use crate::export::job::Stage;
use crate::export::layer_reader::LayerReader;
use crate::export::resample::Resampled;
use crate::layer::Layer;

/// The samples at the north-west, north-east, south-west and south-east of a square.
type Corners = [f64; 4];

/// What `blend` makes of the square of `grid` round each place, and of the place's shares east and south in it.
fn probe(source: &LayerReader, grid: Cut, places: &[DVec2], blend: impl Fn(Corners, DVec2) -> f64) -> Result<Vec<f64>> {
    let [columns, rows] = grid.samples().map(|samples| samples as usize);
    let mut order: Vec<_> = places.iter().map(|&at| grid.nearest(at)).zip(0..).collect();
    order.sort_by(|a: &(DVec2, usize), b| a.0.y.total_cmp(&b.0.y));
    let (mut bands, mut found) = (Resampled::new(source, grid.taps([0, 0])), vec![0.0; places.len()]);
    let (mut held, mut first_row) = (Vec::new(), 0);
    for (at, index) in order {
        let [west, north] = [at.x as usize, at.y as usize];
        let [east, south] = [(west + 1).min(columns - 1), (north + 1).min(rows - 1)];
        while south >= first_row + held.len() / columns
            && let Some(band) = bands.next()
        {
            // The last row stays, for the squares between two bands.
            first_row += held.drain(..held.len().saturating_sub(columns)).len() / columns;
            held.extend(band?);
        }
        let corners = [[west, north], [east, north], [west, south], [east, south]];
        found[index] = blend(corners.map(|[x, y]| held[(y - first_row) * columns + x].into()), at - at.floor());
    }
    Ok(found)
}

/// The height on the triangles that meet between the north-east and south-west corners.
fn on_triangles([north_west, north_east, south_west, south_east]: Corners, DVec2 { x, y }: DVec2) -> f64 {
    match x + y <= 1.0 {
        true => north_west + x * (north_east - north_west) + y * (south_west - north_west),
        false => south_east + (1.0 - x) * (south_west - south_east) + (1.0 - y) * (north_east - south_east),
    }
}

/// The height of the exported terrain at each place, on the triangles that the engine makes of it.
pub fn ground(stage: &Stage, frame: &Frame, places: &[DVec2]) -> Result<Vec<f64>> {
    let mirrored = frame.axes.splits_north_west;
    probe(&stage.heights()?, frame.grid, places, |corners @ [a, b, c, d], shares| match mirrored {
        true => on_triangles([b, a, d, c], shares.with_x(1.0 - shares.x)),
        false => on_triangles(corners, shares),
    })
}

/// The surface of the water in the world's cell at each place, or else its ground.
pub fn surface(stage: &Stage, places: &[DVec2]) -> Result<Vec<f64>> {
    let cells = Cut::cells(stage.job.sides());
    let nearest =
        |corners: Corners, shares: DVec2| corners[usize::from(shares.x >= 0.5) + 2 * usize::from(shares.y >= 0.5)];
    let mut levels = probe(&stage.heights()?, cells, places, nearest)?;
    if stage.job.world.has(Layer::Water) {
        let depths = probe(&LayerReader::open(stage, Layer::Water)?, cells, places, nearest)?;
        levels.iter_mut().zip(depths).for_each(|(level, depth)| *level += depth);
    }
    Ok(levels)
}
