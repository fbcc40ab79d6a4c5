// The number of the site nearest each cell, after the cell is pushed about by two noise fields.
//
// Places are Q32 shares of a wrapped side, so plain subtraction already takes the shorter way round: a wrapped
// world costs exactly what a flat one does. A side that does not wrap uses a quarter of the range, and never overflows.

// Site n is the texels (n, 0) and (n, 1).
#read sites
#read push_east
#read push_south
#write result

struct Params {
    // One cell, in the units of a place.
    cell_q32: vec2u,
    // Turns the upper half of a difference of places into a length.
    scale: vec2i,
}

fn run(cell: vec2i) {
    let place = vec2i(vec2u(cell) * p.cell_q32) + vec2i(push_east(cell), push_south(cell)) * select(vec2i(16384), vec2i(65536), WRAPS);
    var best = vec2i(0, 0x7fffffff);
    for (var site = 0; site < frames.sites.size.x; site++) {
        let gap = (((vec2i(sites_texel(vec2i(site, 0)), sites_texel(vec2i(site, 1))) - place) >> vec2u(16u)) * p.scale) >> vec2u(14u);
        let squared = dot(gap, gap);
        best = select(best, vec2i(site, squared), squared < best.y);
    }
    put_result(cell, best.x);
}
