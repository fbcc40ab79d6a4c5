// First half of the exact distance transform (Meijster, Roerdink and Hesselink 2000): the distance to the nearest
// site in the same column. One invocation walks a column; it runs southward on the sites, then northward on that.

#read source
#write result

struct Params {
    southward: u32,
}

fn run(column: vec2i) {
    let rows = frames.source.size.y;
    let southward = p.southward != 0u;
    // A wrapped column is walked twice, to carry the last site round.
    let start = select(0, -rows, WRAPS.y && rows == frames.source.world.y);
    var gap = FAR;
    for (var step = start; step < rows; step++) {
        let walked = select(step, step + rows, step < 0);
        let texel = vec2i(column.x, select(rows - 1 - walked, walked, southward));
        let value = source_texel(texel);
        gap = min(gap + 1, select(value, select(FAR, 0, value > 0), southward));
        if step >= 0 {
            put_result_texel(texel, gap);
        }
    }
}
