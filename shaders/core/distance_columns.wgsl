// Second part of the exact distance transform: for each word of sites, the rows of the nearest ones to its north and to
// its south. One invocation walks a column; it runs southward for the first of the pair, then northward for both.

#read words
#read earlier
#write result

struct Params {
    southward: u32,
    rows: i32,
    // Whether north joins south.
    circular: u32,
}

fn run(column: vec2i) {
    let count = frames.words.size.y;
    let southward = p.southward != 0u;
    var site = select(p.rows + FAR, -FAR, southward);
    // A wrapped column is walked twice, to carry the last site round.
    for (var step = select(0, -count, p.circular != 0u); step < count; step++) {
        let walked = select(step, step + count, step < 0);
        let texel = vec2i(column.x, select(count - 1 - walked, walked, southward));
        if step >= 0 {
            put_result_texel(texel, select(pack_pair(vec2i(earlier_texel(texel), site)), site, southward));
        }
        let bits = u32(words_texel(texel));
        let bit = i32(select(firstTrailingBit(bits), firstLeadingBit(bits), southward));
        site = select(site, 32 * texel.y + bit + select(0, select(p.rows, -p.rows, southward), step < 0), bits != 0u);
    }
}
