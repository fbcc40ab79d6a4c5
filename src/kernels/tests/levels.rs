use crate::folder::block::Span;
use crate::gpu::Run;
use crate::gpu::tests::gpu;
use crate::grid::{Edges, Grid};
use crate::kernels::levels::Quantiser;
use crate::kernels::reading::Reading;
use crate::progress::Cancel;
use crate::random::Key;
use crate::units::METRE;

#[test]
fn the_gpu_gives_the_hosts_level_on_both_sides_of_every_step() {
    let (run, region) = (Run::new(gpu(), Cancel::new()).unwrap(), Grid::new([1024, 257], Edges::Clamp).whole());
    let random = (0..6).map(|seed| [-11_000.0, 9_000.0].map(|most| most * Key::new(seed).at(most as u64).unit()));
    // The narrowest range, the coarsest floats, the widest range, and one in which every step is a tie.
    let hard = [[-16.0, 16.0], [8190.0, 8320.0], [-100_000.0, 100_000.0], [0.0, 131_070.0 * 3.0 / METRE]];
    for range in random.chain(hard) {
        let [least, most] = range.map(|metres| (metres * METRE) as i32);
        let step = |level: i64| least + ((2 * level - 1) * i64::from(most - least) / 131_070) as i32;
        let words: Vec<_> = (-128..65_664).flat_map(|level| (-1..3).map(move |by| step(level) + by)).collect();
        let span = Span([least, most].map(|word| word as f32 / METRE));
        let heights = Reading::numbers(&run.upload(region, &words).unwrap());
        let levels = Quantiser::new(&run, span).unwrap().unwrap().levels(&run, &heights, region).unwrap().unwrap();
        let hosts = span.quantise(&Vec::from_iter(words.iter().map(|&word| word as f32 / METRE)));
        assert!(run.download(&levels.fields[0]).unwrap().into_iter().eq(hosts.into_iter().map(i32::from)), "{span:?}");
    }
}

#[test]
fn a_narrow_or_far_range_and_a_maps_own_floats_are_left_to_the_host() {
    let (run, region) = (Run::new(gpu(), Cancel::new()).unwrap(), Grid::new([1, 1], Edges::Clamp).whole());
    for range in [[0.0, 31.0], [8000.0, 8100.0], [0.0, 200_000.0], Span::EMPTY.0] {
        assert!(Quantiser::new(&run, Span(range)).unwrap().is_none(), "{range:?}");
    }
    let quantiser = Quantiser::new(&run, Span([0.0, 99.0])).unwrap().unwrap();
    assert!(quantiser.levels(&run, &Reading::floats(&run.upload(region, &[0]).unwrap()), region).unwrap().is_none());
}
