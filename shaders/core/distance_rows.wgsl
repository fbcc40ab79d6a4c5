// Last part of the exact distance transform: along each row, the least of (x - column)^2 + gap(column)^2.
//
// The column that gives the least never moves west as x moves east. So it is found for a few x far apart, and then for
// PLACES times as many, each of which need only try the columns between those of its two neighbours in the last round.
// One invocation takes PLACES places of one row, and tries two pairs of columns at a time. For each place it writes the
// first of the best two, or with LAST the least.

#use lib/gaps
#read gaps
// What the last round wrote for a place, with the row first.
#read coarser
#write result

struct Params {
    columns: i32,
    margin: i32,
    pairs: i32,
    // From one place to the next.
    stride: i32,
}

fn run(at: vec2i) {
    let x = PLACES * p.stride * at.y;
    let first = select(coarser_texel(at), 0, PLACES * p.stride >= p.columns);
    let bounded = x + PLACES * p.stride < p.columns;
    let last = select(p.pairs - 1, coarser_texel(at + SOUTH * i32(bounded)) + 1, bounded);
    var least: array<i32, PLACES>;
    var best: array<i32, PLACES>;
    #unroll place in 0..PLACES
    least[place] = 1 << 30u;
    #end
    for (var lead = first; lead <= last; lead += 2) {
        let pairs = min(lead + vec2i(0, 1), vec2i(p.pairs - 1));
        let words = vec2i(gaps_texel(gap_texel(at.x, pairs.x)), gaps_texel(gap_texel(at.x, pairs.y)));
        let gap = vec4i(unpack_pair(words.x), unpack_pair(words.y));
        let offset = x + p.margin - 2 * pairs.xxyy - vec4i(0, 1, 0, 1);
        // Without the square of a place's own offset, which is the same for every column, the values lie on a line.
        var values = offset * offset + gap * gap;
        let rise = 2 * p.stride * offset;
        #unroll place in 0..PLACES
        let value = min(min(values.x, values.y), min(values.z, values.w));
        best[place] = select(best[place], lead, value < least[place]);
        least[place] = min(least[place], value);
        values += rise;
        #end
    }
    #unroll place in 0..PLACES
    if x + place * p.stride < p.columns {
        if LAST != 0 {
            put_result_texel(vec2i(x + place, at.x), min(least[place] + place * place, FAR * FAR));
        } else {
            put_result_texel(vec2i(at.x, PLACES * at.y + place), best[place]);
        }
    }
    #end
}
