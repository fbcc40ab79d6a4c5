// Copies pictures to their frames, at full size or with HALVE at half, and extrudes each frame's edge to fill its cell.
// No read leaves a picture, so no entry takes any colour from another.
//
// With COLOUR, a word is sRGB with straight alpha: it is averaged in nearly linear light and by weight of alpha.
// With CLEAR, a clear pixel takes the colour of what is near it, so that filtering draws no dark fringe.
//
// It runs on (column, block). A row of the table holds a block: the first and last pixel of it, of its frame and of its
// picture; the step from the frame's coordinates, doubled under HALVE, to the picture's; and the picture's mean colour.

#read table
#read source
#write result

fn pair(block: i32, index: i32) -> vec2i {
    return unpack_pair(table_texel(vec2i(index, block)));
}

fn weighted(word: i32) -> vec4i {
    let bytes = unpack_bytes(word);
    return select(bytes, vec4i(bytes.xyz * bytes.xyz, 1) * bytes.w, COLOUR != 0);
}

// The colour of a sum of weighted pixels, rounded.
fn colour_of(sum: vec4i) -> vec3i {
    let weight = max(sum.w, 1);
    let squared = vec3i(divide(sum.x, weight), divide(sum.y, weight), divide(sum.z, weight));
    return (vec3i(isqrt(4 * squared.x), isqrt(4 * squared.y), isqrt(4 * squared.z)) + 1) >> vec3u(1u);
}

fn run(cell: vec2i) {
    let first = pair(cell.y, 0);
    let last = pair(cell.y, 1);
    let frame = vec4i(pair(cell.y, 2), pair(cell.y, 3));
    let picture = vec4i(pair(cell.y, 4), pair(cell.y, 5));
    let shift = pair(cell.y, 6);
    let mean = table_texel(vec2i(7, cell.y));
    let x = first.x + cell.x;
    for (var y = first.y; y <= select(-1, last.y, x <= last.x); y++) {
        let at = clamp(vec2i(x, y), frame.xy, frame.zw) * (1 + HALVE) + shift;
        var word = source_texel(clamp(at, picture.xy, picture.zw));
        if HALVE != 0 {
            var sum = weighted(word);
            #unroll corner in 1..4
            sum += weighted(source_texel(clamp(at + vec2i(corner & 1, corner >> 1u), picture.xy, picture.zw)));
            #end
            word = pack_bytes(select((sum + 2) >> vec4u(2u), vec4i(colour_of(sum), (sum.w + 2) >> 2u), COLOUR != 0));
        }
        if CLEAR != 0 && (word >> 24u) == 0 {
            const REACH = 1 + HALVE;
            var sum = vec4i(0);
            for (var down = -REACH; down < 2 * REACH; down++) {
                for (var across = -REACH; across < 2 * REACH; across++) {
                    sum += weighted(source_texel(clamp(at + vec2i(across, down), picture.xy, picture.zw)));
                }
            }
            word = select(mean, pack_bytes(vec4i(colour_of(sum), 0)), sum.w > 0);
        }
        put_result_texel(vec2i(x, y), word);
    }
}
