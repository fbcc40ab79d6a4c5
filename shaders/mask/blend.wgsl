// Keeps as much of a change as a mask allows.

#read before
#read after
#read mask
#write result
#cells 32

fn run(cell: vec2i) {
    put_result(cell, lerp_q12(before(cell), after(cell), mask(cell)));
}
