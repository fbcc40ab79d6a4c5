use super::Map;
use crate::Cancel;
use crate::gpu::Run;
use crate::gpu::tests::gpu;
use crate::grid::{Edges, Grid};
use crate::kernels::dunes::Transport;
use crate::line::heading;
use crate::random::Key;

#[test]
fn any_winds_move_sand_and_neither_make_nor_lose_a_grain() {
    let run = Run::new(gpu(), Cancel::new()).unwrap();
    for (size, seed) in [[37, 21], [3, 2], [64, 65]].into_iter().zip(0..) {
        let before = Map::random(Grid::new(size, Edges::WrapBoth), seed, 3 << 12);
        let transport = Transport { shadow: 0.1, lift: [0.03, 0.1, 0.02], growth: 0.1, spread: 0.1, slides: [2, 3] };
        let winds = (0..24).map(|step| heading(Key::new(seed).at(step).share())).chain([0.0, 0.125, 0.25].map(heading));
        let after = Map::read(&run, &transport.blow(&run, before.upload(&run), winds).unwrap());
        assert!(
            after != before && after.sum() == before.sum() && after.cells.iter().all(|&sand| sand >= 0),
            "{size:?}"
        );
    }
}
