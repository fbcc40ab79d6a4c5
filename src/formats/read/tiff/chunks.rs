//! The samples of a TIFF, decoded a strip or tile at a time as windows ask for them.

use std::collections::{BTreeMap, VecDeque};

use super::image::Image;
use super::pixels::Pixels;
use crate::formats::read::{Outcome, Raw, SampleReader};
use crate::grid::Region;

/// Decoded samples kept for later windows: 256 MiB.
const CACHED_CELLS: usize = 1 << 26;
/// The cache should hold the chunks under a square window of this side, which is a large tile with its halo.
const WINDOW_SIDE: u32 = 4096;

struct Chunks {
    image: Image,
    pixels: Pixels,
    cache: BTreeMap<u32, Vec<f32>>,
    oldest_first: VecDeque<u32>,
}

/// The samples of `image`, one for each cell.
pub fn source(image: Image, pixels: Pixels) -> Outcome<Box<dyn SampleReader>> {
    let chunks = Chunks { image, pixels, cache: BTreeMap::new(), oldest_first: VecDeque::new() };
    Ok(if chunks.would_thrash() { Box::new(chunks.spooled()?) } else { Box::new(chunks) })
}

impl Chunks {
    fn decode(&mut self, index: u32) -> Outcome<Vec<f32>> {
        let (pixels, [_, [columns, rows]]) = (&self.pixels, self.image.extent(index));
        let mut samples = Vec::with_capacity(columns as usize * rows as usize);
        self.image
            .rows(index, &pixels.bands, pixels.blank, |row| pixels.samples(row).map(|row| samples.extend(row)))?;
        Ok(samples)
    }

    fn cached(&mut self, index: u32) -> Outcome<&[f32]> {
        if !self.cache.contains_key(&index) {
            // Tiny chunks count as larger, for what it costs to keep track of them.
            let room = CACHED_CELLS / (self.image.chunk[0] as usize * self.image.chunk[1] as usize).max(256);
            if self.cache.len() >= room.max(1) {
                self.oldest_first.pop_front().and_then(|oldest| self.cache.remove(&oldest));
            }
            let samples = self.decode(index)?;
            self.cache.insert(index, samples);
            self.oldest_first.push_back(index);
        }
        Ok(&self.cache[&index])
    }

    /// Whether every window would decode more than the cache holds, as with the strips of a very wide map.
    fn would_thrash(&self) -> bool {
        let Image { chunk, size, .. } = self.image;
        let under = |axis: usize| WINDOW_SIDE.next_multiple_of(chunk[axis]).min(size[axis]) as usize;
        under(0) * under(1) > CACHED_CELLS
    }

    fn spooled(mut self) -> Outcome<impl SampleReader> {
        let mut spool = Raw::spool(self.image.size)?;
        for index in 0..self.image.count() {
            let [[x, y], [columns, _]] = self.image.extent(index);
            (y..).zip(self.decode(index)?.chunks(columns as usize)).try_for_each(|(y, row)| spool.put([x, y], row))?;
        }
        Ok(spool)
    }
}

impl SampleReader for Chunks {
    fn read(&mut self, region: Region) -> Outcome<Vec<f32>> {
        let (chunk, across) = (self.image.chunk, self.image.across());
        let end = [0, 1].map(|axis| region.origin[axis] + region.size[axis]);
        let touched = |axis: usize| region.origin[axis] / chunk[axis]..end[axis].div_ceil(chunk[axis]);
        let mut samples = vec![0.0; region.cells()];
        for index in touched(1).flat_map(|row| touched(0).map(move |column| row * across + column)) {
            let [[x, y], [columns, rows]] = self.image.extent(index);
            let (stored, west) = (self.cached(index)?, x.max(region.origin[0]));
            let length = ((x + columns).min(end[0]) - west) as usize;
            for line in y.max(region.origin[1])..(y + rows).min(end[1]) {
                let from = (line - y) as usize * columns as usize + (west - x) as usize;
                let to = (line - region.origin[1]) as usize * region.size[0] as usize;
                samples[to + (west - region.origin[0]) as usize..][..length].copy_from_slice(&stored[from..][..length]);
            }
        }
        Ok(samples)
    }
}
