// Takes each cell's value from a place that two fields of noise push it to.

#use lib/cubic
// Q16 noise. Beyond -1 and 1 it pushes no further.
#read east
#read south
#write result
#cells 16

struct Params {
    // The furthest push, in cells east and south.
    reach: vec2i,
}

fn push(reach: i32, noise_q16: i32) -> i32 {
    return mul12(reach / 16, clamp(noise_q16, -65536, 65536));
}

fn run(cell: vec2i) {
    put_result(cell, cubic_at(cell * ONE + vec2i(push(p.reach.x, east(cell)), push(p.reach.y, south(cell)))));
}
