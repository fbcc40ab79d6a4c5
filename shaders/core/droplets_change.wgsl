// What erosion has changed, plus a bias. The brush and the coarser rungs spill over the shore, so the sea floor is kept.

#read after
#read before
#write result

struct Params {
    sea: i32,
    bias: i32,
}

fn run(cell: vec2i) {
    put_result(cell, p.bias + select(after(cell) - before(cell), 0, p.sea != 0 && before(cell) <= 0));
}
