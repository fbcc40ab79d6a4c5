// For each texture: its greatest height and greatest depth, each above the least there can be, and the sums of its
// rows' mean red, green and blue in 16ths. A cell is a row and a slot.

// The first texel of each slot, on a row of its own.
#read origins
#read relief
#read colour
#buffer found

struct Params {
    side: i32,
}

fn run(cell: vec2i) {
    let first = vec2i(origins_texel(vec2i(0, cell.y)), origins_texel(vec2i(1, cell.y))) + cell.x * SOUTH;
    var extremes = vec2i(0);
    var sum = vec3i(0);
    for (var x = 0; x < p.side; x++) {
        let height = relief_texel(first + x * EAST) >> 8u;
        extremes = max(extremes, vec2i(height, -height) + FLOOR);
        sum += unpack_bytes(colour_texel(first + x * EAST)).xyz << vec3u(4u);
    }
    atomicMax(&found[FOUND_WORDS * cell.y], extremes.x);
    atomicMax(&found[FOUND_WORDS * cell.y + 1], extremes.y);
    #unroll channel in 0..3
    atomicAdd(&found[FOUND_WORDS * cell.y + 2 + channel], divide(sum[channel], p.side));
    #end
}
