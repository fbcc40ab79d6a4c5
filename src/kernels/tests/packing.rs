//! The packing shaders, against the processor's own floats and the host's encoders.

use crate::folder::block::{self, Block, Span};
use crate::formats::BLOCK;
use crate::gpu::tests::run;
use crate::grid::{Edges, Grid};
use crate::kernels::packing::Packing;
use crate::kernels::reading::Reading;
use crate::layer::{AnyLayer, Layer, Samples};
use crate::random::Key;

const SIZE: [u32; 2] = [BLOCK + 47, BLOCK + 5];

/// Words of every size and both signs, with ties for rounding among them.
fn words(seed: u64) -> Vec<i32> {
    let any = (0..u64::from(SIZE[0] * SIZE[1])).map(|index| Key::new(seed).at(index).bits() as i32);
    let sized = any.map(|word| (word >> (word & 31)) << (word >> 5 & 7));
    let ends = [0, 1, -1, i32::MAX, -i32::MAX, (1 << 24) + 1, (1 << 24) + 3, (1 << 25) - 1, f32::NAN.to_bits() as i32];
    ends.into_iter().chain(sized.skip(ends.len()).map(|word| word.max(-i32::MAX))).collect()
}

#[test]
fn every_reading_gives_the_bits_that_the_processor_would_and_the_blocks_that_the_host_would() {
    let (run, whole, [a, b]) = (run(), Grid::new(SIZE, Edges::Clamp).whole(), [1, 2].map(words));
    let [first, second] = [&a, &b].map(|words| run.upload(whole, words).unwrap());
    let floats = |sample: &dyn Fn(i32) -> f32| Samples::F32(a.iter().copied().map(sample).collect());
    let bytes = |count, sample: &dyn Fn(i32) -> i32| {
        Samples::U8(a.iter().flat_map(|&word| sample(word).to_le_bytes().into_iter().take(count)).collect())
    };
    let mut cases = vec![
        (Layer::Height, Reading::numbers(&first), floats(&|word| word as f32 / 4096.0)),
        (Layer::Wear, Reading::beyond_zero(&first, -1), floats(&|word| (-word).max(0) as f32 / 4096.0)),
        (Layer::SeaIce, Reading::fractions(&first), floats(&|word| (word as f32 / 4096.0).clamp(0.0, 1.0))),
        (Layer::Flow, Reading::floats(&first), floats(&|word| f32::from_bits(word as u32))),
        (Layer::Land, Reading::mask(&first), bytes(1, &|word| 255 * i32::from(word > 0))),
        (Layer::Biome, Reading::last_byte(&first), bytes(1, &|word| word >> 24)),
        (Layer::Zones, Reading::weights(&first), bytes(1, &|word| word.wrapping_mul(255).wrapping_add(2048) >> 12)),
        (Layer::Map, Reading::bytes(&first), bytes(3, &|word| word)),
        (Layer::Splat, Reading::bytes(&first), bytes(4, &|word| word)),
        (
            Layer::Pattern,
            Reading::shares(&first),
            Samples::U16(a.iter().map(|&own| own.clamp(0, 65535) as u16).collect()),
        ),
    ];
    for scale in [1.0, 0.0, 7.3, 1.9999999, 0.01] {
        let samples = a.iter().zip(&b).flat_map(|(&a, &b)| [a, -b].map(|word| word as f32 * (scale / 4096.0)));
        let reading = Reading::vectors([first.clone(), second.clone()], scale, [1, -1]);
        cases.push((Layer::Wind, reading, Samples::F32(samples.collect())));
    }
    for (layer, reading, samples) in cases {
        let (layer, east) = (AnyLayer::from(layer), whole.grid.region([BLOCK.into(), 0], SIZE.map(i64::from)));
        let pack = |tile, margin, packing| reading.pack(&run, layer, tile, margin, packing).unwrap();
        let encoded =
            [(whole, [0, 0]), (east, [1, 0])].map(|(tile, margin)| (tile, pack(tile, margin, Packing::Encoded)));
        let (plain, delivery, cell) = (pack(whole, [0, 0], Packing::Plain), run.send().unwrap(), layer.cell_bytes());
        let same = plain.read(&delivery, |blocks| {
            block::bytes(&samples).chunks(cell).enumerate().all(|(index, expected)| {
                let [x, y] = whole.grid.cell(index).map(|at| at as u32);
                blocks.at([x, y]).0[(y % BLOCK * BLOCK + x % BLOCK) as usize * cell..][..cell] == *expected
            })
        });
        assert!(same.unwrap(), "{layer:?}");
        for (tile, packed) in encoded {
            let same = packed.read(&delivery, |blocks| {
                tile.squares(BLOCK).all(|square| {
                    let (bytes, range) = blocks.at([square.origin[0] - tile.origin[0], square.origin[1]]);
                    let ours = Block::of_encoded(layer, bytes, square.size, Span(range));
                    let hosts = Block::cut(layer, &samples, SIZE, square.origin);
                    (ours.packed, ours.span) == (hosts.packed, hosts.span)
                })
            });
            assert!(same.unwrap(), "{layer:?} over {tile:?}");
        }
    }
}
