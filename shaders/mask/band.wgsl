// Multiplies a mask by one condition. MEASURE is that of `Measure` in src/kernels/band.rs.

#use lib/band
#use lib/slope
#read so_far
#sample source
#write result
#cells 16

struct Params {
    spacing: Spacing,
    edges: vec4i,
    argument: vec2i,
}

fn measured(cell: vec2i) -> i32 {
    if MEASURE == 0 {
        return source_under(cell) * p.argument.x;
    }
    if MEASURE == 4 {
        return (p.argument.x >> (u32(source(cell) >> 24u) & 31u)) & 1;
    }
    let around = vec4i(source(cell + EAST), source(cell + SOUTH), source(cell - EAST), source(cell - SOUTH)) - source(cell);
    // At the edge of the map, the ground is taken to run on straight.
    let is_inner = inside(cell, frames.here.world, 1) == cell;
    if MEASURE == 3 {
        let bends = select(vec2i(0), around.xy + around.zw, is_inner);
        return -bends.x - bends.y;
    }
    let slope = slope_at(p.spacing, cell, (around.xy - around.zw) >> vec2u(is_inner));
    let steep = ilength(slope);
    return select(select(ONE, divide(dot(slope, p.argument), max(steep, 1)), steep > 0), steep, MEASURE == 1);
}

fn run(cell: vec2i) {
    put_result(cell, mul_q12(so_far(cell), band(p.edges, measured(cell))));
}
