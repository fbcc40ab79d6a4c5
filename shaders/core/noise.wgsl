// Fractal simplex noise with domain warp, in Q16: offset + the sum of the octaves.
//
// `run` takes ROWS cells of a column through each octave together, so that they share the reading of it, and so that a
// processor has other work while one waits on its long chain of products.

#use lib/simplex
#write result
#cells 4

struct Params {
    // Two for the warp's x, two for its y, then the noise itself.
    octaves: array<Octave, 4 + OCTAVES>,
    half_cell: vec4u,
    // The world's share that a warp of 1 moves a point.
    warp_q16: vec2i,
    offset_q16: i32,
    count: i32,
}

fn run(block: vec2i) {
    let first = block * vec2i(1, ROWS);
    var places_q32: array<vec2u, ROWS>;
    var sums_q16: array<i32, ROWS>;
    #unroll row in 0..ROWS
    places_q32[row] = place_of(wrapped(frames.result.origin + first + row * SOUTH, frames.result.world), p.half_cell);
    #end
    var east_q16 = sums_q16;
    for (var index = 4 - 4 * WARPED; index < p.count + 4; index++) {
        let octave = p_uniform.octaves[index];
        #unroll row in 0..ROWS
        sums_q16[row] += simplex_q16(octave, places_q32[row]);
        if WARPED != 0 {
            east_q16[row] = select(east_q16[row], sums_q16[row], index == 1);
            places_q32[row] += select(vec2u(0u), vec2u(vec2i(east_q16[row], sums_q16[row]) * p.warp_q16), index == 3);
            sums_q16[row] = select(sums_q16[row], 0, (index | 2) == 3);
        }
        #end
    }
    #unroll row in 0..ROWS
    if first.y + row < frames.result.size.y {
        put_result_texel(first + row * SOUTH, sums_q16[row] + p.offset_q16);
    }
    #end
}
