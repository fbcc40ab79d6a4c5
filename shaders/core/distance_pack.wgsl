// First part of the exact distance transform: a word for each 32 rows of a column, with a bit set for each site.

#read sites
#write result

fn run(word: vec2i) {
    var bits = 0;
    for (var y = 32 * word.y; y < min(32 * word.y + 32, frames.sites.size.y); y++) {
        bits |= i32(sites_texel(vec2i(word.x, y)) > 0) << u32(y & 31);
    }
    put_result(word, bits);
}
