// Voronoi cells, each a tilted plane with a tone of its own: facets, plates or crystals. Finer ones break them up.

#use lib/texture/layer
#use lib/texture/voronoi

struct Cells {
    lattice: Lattice,
    octaves: i32,
    gain: i32,
    jitter: i32,
    squeeze: i32,
    coverage: i32,
    // The parts of the height that are a cell's level, its tilt, and the groove round it.
    shape: vec3i,
    bevel: i32,
    pixel: i32,
}

var<private> own: Cells;

fn prepare_pattern() {
    own = Cells(
        setting_lattice(LATTICE), setting(OCTAVES), setting(GAIN), setting(JITTER), setting(SQUEEZE), setting(COVERAGE),
        vec3i(setting_pair(SHAPE), setting(SHAPE + 2)), setting(BEVEL), setting(PIXEL),
    );
}

// The level, tone and cover at the place of `sites`. Each cell's fades into its neighbours' over `width`.
fn facet(width: i32) -> vec3i {
    var sum = vec4i(0);
    #unroll index in 0..9
    let bits = sites.bits[index];
    let near = ONE - ramp(0, width, sites.excess[index] >> 12u);
    let tilt = vec2i(share_from(bits, 1u), share_from(bits, 2u)) - HALF;
    let level = mul_q12(2 * share_from(bits, 3u) - ONE, own.shape.x) + mul_q12(dot(sites.offsets[index], tilt) >> 10u, own.shape.y);
    let is_there = i32(share_from(bits, 4u) < own.coverage);
    sum += vec4i(level * is_there, share_from(bits, 5u) - HALF, ONE * is_there, 1) * ease(near);
    #end
    return vec3i(divide(sum.x, sum.w), divide(sum.y, sum.w), divide(sum.z, sum.w));
}

fn pattern(place: vec2i) -> Mark {
    var sum = vec3i(0, HALF, 0);
    var lattice = own.lattice;
    var strength = ONE;
    var pixel = own.pixel;
    for (var octave = 0; octave < own.octaves; octave++) {
        find_sites(lattice, place, layer.key * u32(2 * octave + 1), own.jitter);
        let bevel = clamp(own.bevel, min(pixel, HALF), HALF);
        let found = facet(2 * bevel);
        let rim = ONE - divide(to_edge(bevel, own.squeeze) * ONE, bevel);
        let level = found.x - mul_q12(mul_q12(mul_q12(rim, rim), own.shape.z), found.z);
        sum += vec3i(mul_q12(level, strength), mul_q12(found.y, strength), select(0, found.z, octave == 0));
        strength = mul_q12(strength, own.gain);
        lattice = finer(lattice);
        pixel = pixel * 9 / 4;
    }
    // The curve takes the middle of the range, and what passes that is added to it.
    let value_q16 = HALF_Q16 + 8 * sum.x;
    return marked(raised(curved(value_q16) + value_q16 - clamp(value_q16, 0, 65535)), sum.y, sum.z);
}
