// Multiplies a mask by its conditions on the relief, and by patches of noise.

#use lib/band
#use lib/sine
#use lib/texture/sheet
#use lib/texture/lattice
// It may be one cell for all.
#read so_far
#read relief
#write result

// Heights are taken on two rings of this many, the inner half as wide.
const RING: i32 = 8;

struct Conditions {
    height: vec4i,
    slope: vec4i,
    aspect: vec4i,
    cavity: vec4i,
    patches: vec4i,
    facing: vec2i,
    // Of the outer ring, or 0 if no condition needs it.
    radius_q4: i32,
    noise: Fractal,
}

var<private> own: Conditions;

fn prepare() {
    own = Conditions(
        setting_edges(HEIGHT), setting_edges(SLOPE), setting_edges(ASPECT), setting_edges(CAVITY), setting_edges(PATCHES),
        setting_pair(FACING), setting(RADIUS_Q4), setting_fractal(NOISE),
    );
}

fn draw(pixel: vec2i) {
    let texel = origin + pixel;
    let height = height_of(relief_texel(texel));
    var tilt = vec2i(0);
    var cavity = 0;
    for (var tap = 0; tap < select(0, 2 * RING, own.radius_q4 > 0); tap++) {
        let way = heading(tap * (ONE / (2 * RING)));
        let offset = (way * max(own.radius_q4 >> u32(tap & 1), 16) + (1 << 15u)) >> vec2u(16u);
        let rise = steepness(height_of(relief_texel(texel_at(pixel + offset))) - height, ilength(16 * offset));
        tilt += (way * rise) >> vec2u(12u);
        cavity += rise;
    }
    let slope = clamp(tilt / RING, vec2i(-7 * ONE), vec2i(7 * ONE));
    let steep = ilength(slope);
    let turn = select(ONE, divide(dot(slope, own.facing), max(steep, 1)), steep > 0);
    let lie = mul_q12(mul_q12(band(own.height, height), band(own.slope, steep)), band(own.aspect, turn));
    let patchy = mul_q12(band(own.cavity, cavity / (2 * RING)), band(own.patches, fractal_pair(own.noise, place_of(pixel)).x));
    put_result_texel(texel, mul_q12(so_far_texel(min(texel, frames.so_far.size - 1)), mul_q12(lie, patchy)));
}
