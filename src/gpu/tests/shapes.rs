//! What a software driver's kernels are given for speed, against the same sums on the host.

use super::run;
use crate::gpu::kernel::FLAT;
use crate::gpu::source::{ExpandedShader, Style};
use crate::gpu::{AdapterKind, Gpu, Run, Shader};
use crate::grid::{Edges, Grid};
use crate::progress::Cancel;
use crate::random::Key;

const LOOPS: Shader = Shader {
    name: "test/loops",
    text: "#write result
           fn run(cell: vec2i) {
               var sum = 0;
               for (var outer = 0; outer < cell.x; outer++) {
                   var left = outer;
                   while left > cell.y {
                       sum += left;
                       left -= 2;
                   }
                   if sum > 400 {
                       break;
                   }
               }
               for (var index = 0; index < cell.y; index++) {
                   if index == 2 {
                       continue;
                   }
                   sum += 1000;
               }
               put_result(cell, sum);
           }",
};

const WINDOW: &str = "#read source
    #window source 2 1
    #write result
    #cells 8
    fn run(cell: vec2i) {
        var sum = 0;
        #unroll tap in 0..15
        sum += (tap + 1) * source_near(cell, vec2i(tap % 5 - 2, tap / 5 - 1));
        #end
        put_result(cell, sum);
    }";
const SHORTCUT: &str = "
    fn shortcut(cell: vec2i) -> bool {
        if source(cell) < 40 {
            put_result(cell, -1);
        }
        return source(cell) < 40;
    }";

fn software() -> Gpu {
    Gpu::open().unwrap().posing_as(AdapterKind::Software)
}

#[test]
fn a_loop_that_is_tested_twice_takes_as_many_rounds_as_it_did_even_if_that_is_none() {
    let text = ExpandedShader::expand(LOOPS, &FLAT, Style::Software).unwrap().text;
    assert!(!text.contains("for (var outer") && !text.contains("while left >") && text.contains("for (var index"));
    let (gpu, grid) = (software(), Grid::new([24, 9], Edges::Clamp));
    let run = Run::new(&gpu, Cancel::new()).unwrap();
    let expected = |[x, y]: [i32; 2]| {
        let add = |sum, outer: i32| if sum > 400 { sum } else { sum + (y + 1..=outer).rev().step_by(2).sum::<i32>() };
        (0..x).fold(0, add) + 1000 * (y - i32::from(y > 2))
    };
    let sums = run.download(&run.kernel(LOOPS).make(grid.whole()).unwrap()).unwrap();
    assert_eq!(sums, Vec::from_iter((0..grid.cells()).map(|cell| expected(grid.cell(cell)))));
}

#[test]
fn a_window_holds_the_cells_around_under_each_edge_rule_and_past_cells_that_were_skipped() {
    let gpu = software();
    let run = Run::new(&gpu, Cancel::new()).unwrap();
    for (name, skips) in [("test/window", false), ("test/window_and_shortcut", true)] {
        let shader = Shader { name, text: [WINDOW, if skips { SHORTCUT } else { "" }].concat().leak() };
        for (size, edges) in [([37, 83], Edges::Clamp), ([5, 49], Edges::WrapBoth), ([40, 2], Edges::WrapX)] {
            let grid = Grid::new(size, edges);
            let words = Vec::from_iter((0..grid.cells()).map(|cell| (Key::new(cell as u64).bits() % 100) as i32));
            let expected = |cell: usize| {
                let [x, y] = grid.cell(cell);
                let word = |[x, y]: [u32; 2]| words[(y * size[0] + x) as usize];
                let sum = (0..15).map(|tap| (tap + 1) * word(grid.nearest([x + tap % 5 - 2, y + tap / 5 - 1]))).sum();
                if skips && words[cell] < 40 { -1 } else { sum }
            };
            let kernel = run.kernel(shader).read("source", &run.upload(grid.whole(), &words).unwrap());
            let sums = run.download(&kernel.make(grid.whole()).unwrap()).unwrap();
            assert_eq!(sums, Vec::from_iter((0..grid.cells()).map(expected)), "{name} on {grid:?}");
        }
    }
}

#[test]
fn a_field_that_fits_the_adapter_only_at_its_exact_size_is_made_at_that() {
    let (run, grid) = (run(), Grid::new([999, 999], Edges::Clamp));
    run.pool.budget.set(Some(4 * 260 * 260));
    run.field(grid.region([0; 2], [260; 2])).unwrap();
    assert_eq!(run.report().peak_gpu_bytes, 4 * 260 * 260);
}

#[test]
fn fields_that_differ_by_a_halo_share_a_texture_unless_memory_is_limited() {
    let peak = |limit| {
        let (run, grid) = (run(), Grid::new([999, 999], Edges::Clamp));
        run.limit_memory(limit);
        for side in [270, 262, 256] {
            let words = Vec::from_iter(side as i32..(side + side * side) as i32);
            let field = run.upload(grid.region([0; 2], [side; 2]), &words).unwrap();
            assert_eq!(run.download(&field).unwrap(), words);
        }
        run.report().peak_gpu_bytes / 4
    };
    assert_eq!([None, Some(1 << 30)].map(peak), [272 * 272, 270 * 270 + 262 * 262 + 256 * 256]);
}
