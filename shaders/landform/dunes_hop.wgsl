// Lifted sand hops one cell down the wind.

#use lib/wind
#read sand
#read lifted
#write result
#cells 32

struct Params {
    wind: Wind,
}

fn run(cell: vec2i) {
    let upwind = vec3i(lifted(cell - p.wind.way * EAST), lifted(cell - p.wind.way * SOUTH), lifted(cell - p.wind.way));
    put_result(cell, sand(cell) - lifted(cell) + blown(p.wind, upwind));
}
