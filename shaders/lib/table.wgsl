// A list of words, kept in a field with 2^ROW_BITS to a row.

fn texel_of_word(index: i32) -> vec2i {
    return vec2i(index & ((1 << u32(ROW_BITS)) - 1), index >> u32(ROW_BITS));
}
