//! Packs codes into bytes, lowest bit first.

use super::huffman::Code;

/// What one [`Bits::put`] takes.
pub const MOST_BITS: u32 = 56;
/// The bytes that are gathered at a time. A place in so many needs no check of its bounds.
const GATHERED: usize = 1 << 12;

/// Where [`Bits`] gathers them.
pub type Window = [u8; GATHERED + 8];
pub const EMPTY_WINDOW: Window = [0; GATHERED + 8];

pub struct Bits<'a> {
    out: &'a mut Vec<u8>,
    window: &'a mut Window,
    at: usize,
    pending: u64,
    count: u32,
}

impl<'a> Bits<'a> {
    pub fn new(out: &'a mut Vec<u8>, window: &'a mut Window) -> Self {
        Self { out, window, at: 0, pending: 0, count: 0 }
    }

    /// Adds a code. Those between two calls of [`Self::make_room`] may fill half a window.
    #[inline(always)]
    pub fn put(&mut self, code: Code) {
        self.pending |= code.bits << self.count;
        self.count += code.length;
        self.window[self.at % GATHERED..][..8].copy_from_slice(&self.pending.to_le_bytes());
        self.at += self.count as usize / 8;
        self.pending >>= self.count & !7;
        self.count &= 7;
    }

    #[inline(always)]
    pub fn make_room(&mut self) {
        if self.at >= GATHERED / 2 {
            self.out.extend_from_slice(&self.window[..std::mem::take(&mut self.at)]);
        }
    }

    /// Fills the last byte with zeros.
    pub fn finish(self) {
        self.out.extend_from_slice(&self.window[..self.at + usize::from(self.count > 0)]);
    }
}
