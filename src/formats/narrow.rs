//! Codes 32 small differences at a time with AVX2, whose shuffle looks bytes up in a table of 16.
//!
//! A closure that holds these instructions is not inlined into an iterator, so none is handed to one.

use std::arch::x86_64::{
    __m256i, _mm256_add_epi8 as add_8, _mm256_and_si256 as and, _mm256_andnot_si256 as and_not,
    _mm256_cmpgt_epi8 as greater_8, _mm256_movemask_epi8 as signs, _mm256_or_si256 as or, _mm256_sad_epu8,
    _mm256_set1_epi8 as each_8, _mm256_set1_epi16 as each_16, _mm256_set1_epi32 as each_32,
    _mm256_set1_epi64x as each_64, _mm256_shuffle_epi8 as look_up, _mm256_slli_epi16, _mm256_sllv_epi32,
    _mm256_sllv_epi64, _mm256_srli_epi16, _mm256_srli_epi32, _mm256_srli_epi64, _mm256_testz_si256,
    _mm256_xor_si256 as xor,
};
use std::array::from_fn;

use bytemuck::cast;

use super::bits::MOST_BITS;
use super::huffman::Code;

/// Differences from minus this to just below it are small. Tables for more cost more than they gain.
const SMALL: i8 = 16;
/// The 32 bytes that start `count` before the middle of these are a mask that keeps `count` bytes.
const MASKS: [[u8; 32]; 2] = [[u8::MAX; 32], [0; 32]];

/// The low bytes, the high bytes and the lengths of the codes, each from zero up and then below zero.
pub struct Narrow([[__m256i; 2]; 3]);

impl Narrow {
    /// From the code of each byte.
    pub fn new(codes: &[Code]) -> Self {
        let parts = |Code { bits, length }| [bits as u8, (bits >> 8) as u8, length as u8];
        let table = |part: usize, first: usize| from_fn::<u8, 32, _>(|place| parts(codes[first + place % 16])[part]);
        Self(from_fn(|part| [0, 256 - SMALL as usize].map(|first| cast(table(part, first)))))
    }

    /// The codes of the first `count` of `bytes`, joined in eights. None unless all are small and each eight fits a write.
    #[target_feature(enable = "avx2")]
    #[inline]
    pub fn eights(&self, bytes: &[u8; 32], count: usize) -> Option<[Code; 4]> {
        let kept = cast(*MASKS.as_flattened()[32 - count..].first_chunk::<32>()?);
        let bytes = and(cast(*bytes), kept);
        if _mm256_testz_si256(add_8(bytes, each_8(SMALL)), each_8(-2 * SMALL)) == 0 {
            return None;
        }
        // A byte whose highest bit is set finds zero.
        let flipped = xor(bytes, each_8(i8::MIN));
        let find = |[up, down]: [__m256i; 2]| and(kept, or(look_up(up, bytes), look_up(down, flipped)));
        let (low, high, lengths) = (find(self.0[0]), find(self.0[1]), find(self.0[2]));
        let sum_of_first =
            |count: u32| _mm256_sad_epu8(and(lengths, each_64((u64::MAX >> (64 - 8 * count)) as i64)), each_8(0));
        let totals = sum_of_first(8);
        if signs(greater_8(totals, each_8(MOST_BITS as i8))) != 0 {
            return None;
        }
        // The codes at even and at odd places, in 16 bits each, are joined in pairs of 32 bits, and those in 64.
        let (low_8, low_16, low_32) = (each_16(0xff), each_32(0xffff), each_64(0xffff_ffff));
        let even = or(and(low, low_8), _mm256_slli_epi16::<8>(high));
        let (odd, shifts) = (or(_mm256_srli_epi16::<8>(low), and_not(low_8, high)), and(lengths, low_8));
        let pairs = |half: &dyn Fn(__m256i) -> __m256i| or(half(even), _mm256_sllv_epi32(half(odd), half(shifts)));
        let (first, second) = (pairs(&|both| and(both, low_16)), pairs(&|both| _mm256_srli_epi32::<16>(both)));
        let after = |count, pair| _mm256_sllv_epi64(pair, sum_of_first(count));
        let front = or(and(first, low_32), after(2, and(second, low_32)));
        let back = or(after(4, _mm256_srli_epi64::<32>(first)), after(6, _mm256_srli_epi64::<32>(second)));
        Some(codes_of(or(front, back), totals))
    }
}

#[inline(always)]
fn codes_of(bits: __m256i, lengths: __m256i) -> [Code; 4] {
    let [bits, lengths]: [[u64; 4]; 2] = cast([bits, lengths]);
    from_fn(|eight| Code::new(bits[eight], lengths[eight] as u32))
}
