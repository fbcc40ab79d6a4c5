// Third part of the exact distance transform: each cell's gap to the nearest site in its own column.
//
// One invocation takes a pair of columns through the 32 rows of a word. One texel holds both gaps. On a world that
// wraps, the columns run on for half a turn each way.

#use lib/gaps
// The sites in words of 32 rows, and the rows of those nearest to each word.
#read words
#read beyond
#write result

struct Params {
    margin: i32,
    rows: i32,
}

fn run(at: vec2i) {
    let size = frames.words.size;
    let first = wrapped(vec2i(2 * at.x - p.margin, at.y), size);
    // An odd last column is its own second. From one step further east, that is never the nearest.
    let second = wrapped(vec2i(min(2 * at.x + 1 - p.margin, size.x + p.margin - 1), at.y), size);
    let bits = vec2u(vec2i(words_texel(first), words_texel(second)));
    let rows = vec4i(unpack_pair(beyond_texel(first)), unpack_pair(beyond_texel(second)));
    // The row of the last site that was passed.
    var north = rows.xz;
    for (var y = 32 * at.y; y < min(32 * at.y + 32, p.rows); y++) {
        let ahead = bits >> vec2u(u32(y & 31));
        north = select(north, vec2i(y), (ahead & vec2u(1u)) != vec2u(0u));
        let to_south = select(rows.yw - y, vec2i(countTrailingZeros(ahead)), ahead != vec2u(0u));
        put_result_texel(gap_texel(y, at.x), pack_pair(min(min(y - north, to_south), vec2i(FAR))));
    }
}
