//! Samples a layer at other places than its cells, a band at a time.
//!
//! A sample is the bilinear surface through the cells' centres. Where samples lie further apart than cells, it is that
//! surface's mean around the place. So a plane stays a plane, nothing overshoots, and a layer of the same size is copied.

use std::collections::{BTreeSet, VecDeque};

use super::layer_reader::LayerReader;
use super::side::Taps;
use crate::error::Result;
use crate::formats::BLOCK;
use crate::workers;

/// Rows that one worker takes at a time.
const WORKER_ROWS: usize = 16;
/// The bands kept: those at both ends of the last rows made, whichever way they run.
const KEPT_BANDS: usize = 3;

/// A picture sampled from a layer. It yields bands of [`BLOCK`] rows.
pub struct Resampled<'a> {
    source: &'a LayerReader<'a>,
    taps: [Vec<Taps>; 2],
    next: usize,
    /// Bands of the layer, sampled along their rows already.
    kept: VecDeque<(u32, Vec<f32>)>,
}

impl<'a> Resampled<'a> {
    /// `taps` are those of each column, and of each row.
    pub fn new(source: &'a LayerReader<'a>, taps: [Vec<Taps>; 2]) -> Self {
        Self { source, taps, next: 0, kept: VecDeque::new() }
    }

    /// Columns and rows.
    pub fn size(&self) -> [u32; 2] {
        [0, 1].map(|axis| self.taps[axis].len() as u32)
    }

    /// All that is left of it, in memory.
    pub fn whole(mut self) -> Result<Vec<f32>> {
        self.try_fold(Vec::new(), |mut all, band| {
            all.extend(band?);
            Ok(all)
        })
    }

    /// A band of the layer, sampled along its rows.
    fn across(&self, band: u32) -> Result<Vec<f32>> {
        let (columns, channels) = (&self.taps[0], self.source.channels);
        let used = || columns.iter().flatten().map(|tap| tap.0);
        let (west, east) = (used().min().unwrap_or(0), used().max().unwrap_or(0));
        let size = [east + 1 - west, BLOCK.min(self.source.stage.job.world.manifest.size[1] - band * BLOCK)];
        let cells = self.source.region([west, band * BLOCK], size)?;
        let (from, to) = (size[0] as usize * channels, columns.len() * channels);
        let mut samples = vec![0.0; to * size[1] as usize];
        let along = [along::<1>, along::<2>, along::<3>, along::<4>][channels - 1];
        workers::map(
            cells.chunks(from * WORKER_ROWS).zip(samples.chunks_mut(to * WORKER_ROWS)),
            |(cells, samples)| {
                cells.chunks(from).zip(samples.chunks_mut(to)).for_each(|(row, out)| along(row, west, columns, out));
                Result::Ok(())
            },
        )?;
        Ok(samples)
    }

    fn band(&mut self, rows: std::ops::Range<usize>) -> Result<Vec<f32>> {
        self.source.stage.job.cancel().check()?;
        let stride = self.taps[0].len() * self.source.channels;
        let mut samples = vec![0.0; stride * rows.len()];
        let bands: BTreeSet<u32> = self.taps[1][rows.clone()].iter().flatten().map(|tap| tap.0 / BLOCK).collect();
        // In rising order, so that a row is the same sum in whichever tile it lies.
        for band in bands {
            let cells = match self.kept.iter().position(|kept| kept.0 == band).and_then(|at| self.kept.remove(at)) {
                Some((_, cells)) => cells,
                None => self.across(band)?,
            };
            for (taps, out) in self.taps[1][rows.clone()].iter().zip(samples.chunks_mut(stride)) {
                for &(row, weight) in taps.iter().filter(|tap| tap.0 / BLOCK == band) {
                    let row = &cells[(row % BLOCK) as usize * stride..][..stride];
                    out.iter_mut().zip(row).for_each(|(sum, cell)| *sum += weight * cell);
                }
            }
            self.kept.truncate(KEPT_BANDS - 1);
            self.kept.push_front((band, cells));
        }
        Ok(samples)
    }
}

impl Iterator for Resampled<'_> {
    type Item = Result<Vec<f32>>;

    fn next(&mut self) -> Option<Self::Item> {
        let rows = self.next..self.taps[1].len().min(self.next + BLOCK as usize);
        self.next = rows.end;
        (!rows.is_empty()).then(|| self.band(rows))
    }
}

/// Samples one row, which starts at the cell `west`.
fn along<const CHANNELS: usize>(row: &[f32], west: u32, columns: &[Taps], out: &mut [f32]) {
    let cells = row.as_chunks::<CHANNELS>().0;
    for (taps, out) in columns.iter().zip(out.as_chunks_mut::<CHANNELS>().0) {
        *out = taps.iter().fold([0.0; CHANNELS], |sum, &(cell, weight)| {
            let cell = cells[(cell - west) as usize];
            std::array::from_fn(|channel| sum[channel] + weight * cell[channel])
        });
    }
}
