// Packs a layer of IEEE 754 singles, BANDS to a cell, by integer steps alone. If ENCODED, each row of a block goes
// through TIFF's floating-point predictor. An invocation takes four samples from each of ROWS rows.

#read first_band
#read second_band
#write packed
#write extremes

struct Params {
    // The tile's first cell, and its size.
    corner: vec2i,
    size: vec2i,
    // A word is given its band's sign, kept within `range`, and multiplied by the single whose bits are `factor`.
    // With one band that must be a power of two.
    signs: vec2i,
    range: vec2i,
    factor: u32,
    // Or else it is a sample as it stands.
    verbatim: i32,
}

// The cells along a row of a block, which has GROUPS invocations.
const BLOCK: i32 = 4 * GROUPS / BANDS;
const SIGN = 0x80000000u;
const INFINITY = 0x7f800000u;
const HIGH_BITS = vec4u(0x80808080u);

// The bits of `top` / 2^31 times 2 to the biased `exponent`, rounded to even. The highest bit of `top` is set.
fn single(top: u32, exponent: i32) -> u32 {
    let kept = top >> 8u;
    let rounded = kept + u32((top & 255u) + (kept & 1u) > 128u);
    return select(0u, (u32(exponent - 1) << 23u) + rounded, exponent > 0);
}

// Of two positive singles.
fn product(a: u32, b: u32) -> u32 {
    let tops = (vec2u(a, b) << vec2u(8u)) | vec2u(SIGN);
    let high = mul_high(tops.x, tops.y);
    let carry = high >> 31u;
    let top = (high << (1u - carry)) | u32(tops.x * tops.y != 0u);
    return select(0u, single(top, i32((a >> 23u) + (b >> 23u) + carry) - 127), min(a, b) >> 23u != 0u);
}

// The tile is padded with zeros.
fn sample_of(band: i32, at: vec2i) -> u32 {
    let word = select(first_band(p.corner + at), second_band(p.corner + at), band == 1);
    let number = clamp(word * select(p.signs.x, p.signs.y, band == 1), p.range.x, p.range.y);
    let zeros = countLeadingZeros(u32(abs(number)) | 1u);
    let exponent = select(127, i32(p.factor >> 23u), BANDS == 1) + 31 - i32(zeros);
    var bits = single(u32(abs(number)) << zeros, select(exponent, 0, number == 0));
    if BANDS > 1 {
        bits = product(bits, p.factor);
    }
    return select(0u, select(bits | (u32(number) & SIGN), u32(word), p.verbatim != 0), all(at < p.size));
}

fn run(group: vec2i) {
    let along = group.x % GROUPS;
    let first = group * vec2i(4 / BANDS, ROWS);
    var least = vec4i(0x7fffffff);
    var greatest = -least;
    for (var y = first.y; y < first.y + ROWS; y++) {
        var samples: vec4u;
        var counts: vec4<bool>;
        #unroll INDEX in 0..4
            let at = vec2i(first.x + INDEX / BANDS, y);
            samples[INDEX] = sample_of(INDEX % BANDS, at);
            counts[INDEX] = all(at < p.size) && (samples[INDEX] & ~SIGN) <= INFINITY;
        #end
        // As integers, these are in the order of the singles.
        let ranks = vec4i(samples) ^ vec4i(vec4u(vec4i(samples) >> vec4u(31u)) >> vec4u(1u));
        least = select(least, min(least, ranks), counts);
        greatest = select(greatest, max(greatest, ranks), counts);

        // A row holds the highest byte of every sample, then the next, each less the byte one cell before it. Before
        // the first cell comes the last, one byte higher.
        var before = select(samples.xxxy, samples.xxyz, BANDS == 1);
        #unroll BAND in 0..BANDS
            let west = sample_of(BAND, vec2i(first.x - 1 + select(0, BLOCK, along == 0), y));
            before[BAND] = select(west, west >> 8u, along == 0);
        #end
        let differences = ((samples | HIGH_BITS) - (before & ~HIGH_BITS)) ^ ((samples ^ ~before) & HIGH_BITS);
        #unroll INDEX in 0..4
            let bytes = ((differences >> vec4u(u32(24 - 8 * INDEX))) & vec4u(255u)) << vec4u(0u, 8u, 16u, 24u);
            let word = select(samples[INDEX], bytes.x | bytes.y | bytes.z | bytes.w, ENCODED != 0);
            let x = select(4 * group.x + INDEX, 4 * (group.x - along) + INDEX * GROUPS + along, ENCODED != 0);
            put_packed_texel(vec2i(x, y), i32(word));
        #end
    }
    put_extremes_texel(vec2i(2 * group.x, group.y), min(min(least.x, least.y), min(least.z, least.w)));
    put_extremes_texel(vec2i(2 * group.x + 1, group.y), max(max(greatest.x, greatest.y), max(greatest.z, greatest.w)));
}
