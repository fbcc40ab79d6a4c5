//! Finished blocks that wait in memory, as their bands will soon be whole and go straight to the world's files.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use super::block::Placed;

/// Enough for a row of tiles of a world 8192 cells wide, with the default layers.
pub const MOST_BYTES: usize = 288 << 20;
/// Blocks that have waited so long go to the disk when the next tile comes. It bounds the work that a kill can undo.
const LONGEST_WAIT: Duration = Duration::from_secs(15);

/// The blocks of each band, and when its first came.
#[derive(Default)]
pub struct Held {
    bands: BTreeMap<u32, (Instant, Vec<Placed>)>,
    /// The bytes that may still be added.
    pub room: usize,
}

fn bytes(blocks: &[Placed]) -> usize {
    blocks.iter().map(|own| own.block.packed.len()).sum()
}

impl Held {
    /// Keeps some `blocks` of one band, if there is room for all.
    pub fn offer(&mut self, band: u32, blocks: &[Placed], now: Instant) -> bool {
        if bytes(blocks) >= self.room {
            return false;
        }
        self.bands.entry(band).or_insert((now, Vec::new())).1.extend_from_slice(blocks);
        self.room -= bytes(blocks);
        true
    }

    /// The blocks of a band.
    pub fn of(&self, band: u32) -> Vec<Placed> {
        self.bands.get(&band).map(|own| own.1.clone()).unwrap_or_default()
    }

    /// The bands that have blocks here, and whether each is overdue.
    pub fn bands(&self, now: Instant) -> Vec<(u32, bool)> {
        self.bands.iter().map(|(band, (since, _))| (*band, now - *since >= LONGEST_WAIT)).collect()
    }

    /// Forgets a band's blocks.
    pub fn release(&mut self, band: u32) {
        self.room += self.bands.remove(&band).map_or(0, |own| bytes(&own.1));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::folder::block::Block;

    #[test]
    fn a_band_takes_room_until_it_is_released_and_is_overdue_from_its_first_block_on() {
        let (mut held, start) = (Held { room: 250, ..Held::default() }, Instant::now());
        let blocks = [Placed { tag: 0, at: [0, 0], block: Block::document(vec![0; 100]) }];
        let later = start + LONGEST_WAIT;
        assert_eq!([start, later, later].map(|now| held.offer(0, &blocks, now)), [true, true, false]);
        assert_eq!((held.bands(start), held.bands(later)), (vec![(0, false)], vec![(0, true)]));
        held.release(0);
        assert!(held.room == 250 && held.of(0).is_empty());
    }
}
