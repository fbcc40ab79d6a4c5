// Toward a pole, the ground gives way to `unworn`.

#use lib/slope
#read height
#read unworn
#write result
#cells 32

struct Params {
    // The widths of cells, against those on the equator, where that begins and where it is complete.
    narrowings: vec2i,
}

fn run(cell: vec2i) {
    put_result(cell, lerp_q12(unworn(cell), height(cell), smoothstep_q12(p.narrowings.y, p.narrowings.x, narrowing(cell))));
}
