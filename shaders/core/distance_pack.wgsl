// First part of the exact distance transform: a word for each 32 rows of a column, with a bit set for each site.

#read sites
#write result

fn run(word: vec2i) {
    var bits = 0;
    let end = min(32 * word.y + 32, frames.sites.size.y);
    for (var first = 32 * word.y; first < end; first += 8) {
        #unroll row in 0..8
        let y = min(first + row, end - 1);
        bits |= i32(sites_texel(vec2i(word.x, y)) > 0) << u32(y & 31);
        #end
    }
    put_result(word, bits);
}
