// Where the distance transform keeps the gaps of a pair of columns in a row.
//
// That is the texel (row, pair), with four bits of the two exchanged. Eight rows by 16 pairs then lie together in memory,
// so that neither writing down a column nor reading along a row misses the cache at every step.
// The field is a multiple of 128 by 16.

fn gap_texel(row: i32, pair: i32) -> vec2i {
    let exchanged = ((row >> 3u) ^ pair) & 15;
    return vec2i(row ^ (exchanged << 3u), pair ^ exchanged);
}
