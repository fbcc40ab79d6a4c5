// Stones, from worn pebbles to broken shards. Each settles on what lies under it, unless too much of that is stones.

#use lib/texture/scatter

// Six normals of a hexagon that lies inside the unit circle.
const HEXAGON = array(vec2i(5400, 0), vec2i(2700, 4677), vec2i(-2700, 4677), vec2i(-5400, 0), vec2i(-2700, -4677), vec2i(2700, -4677));
const FEET: i32 = 5;

struct Stones {
    angular: i32,
    // The narrowest against its length.
    narrowest: i32,
    sink: i32,
    overlap: i32,
}

var<private> own: Stones;

fn prepare_pattern() {
    own = Stones(setting(ANGULAR), setting(NARROWEST), setting(SINK), setting(OVERLAP));
}

// How far out a point of the unit circle is, with ONE on the outline, and how high the stone is there, up to ONE.
fn form(point: vec2i, bits: u32) -> vec2i {
    var fourths = 0;
    var polygon = 0;
    let tilts = unpack_bytes(i32(scramble(bits + 1u))) - 128;
    var facets = min(3400 + (dot(point, tilts.xy) >> 8u), 3900 + (dot(point, tilts.zw) >> 7u));
    #unroll index in 0..6
    let own_bits = bits * (0x9e3779b1u + 0x632be5aau * u32(index * index));
    let normal = HEXAGON[index] + ((vec2i(i32(own_bits) >> 20u, i32(own_bits << 12u) >> 20u) * 7) >> vec2u(3u));
    let out = clamp(dot(point, normal) >> 12u, 0, 2 * ONE);
    let squared = mul_q12(out, out);
    fourths += mul_q12(squared, squared);
    polygon = max(polygon, out);
    facets = min(facets, mul_q12(ONE - out, 5000 + 4 * share_from(own_bits, 1u)));
    #end
    let rounded = isqrt(isqrt(min(fourths, 8 * ONE) * 3500) * ONE);
    let out = max(lerp_q12(rounded, polygon, own.angular), ilength(point));
    let dome = isqrt(max(ONE * ONE - out * out, 0));
    return vec2i(out, lerp_q12(dome, clamp(facets, 0, dome + ONE / 4), own.angular));
}

fn lying(thing: Thing) -> Piece {
    let half = vec2i(thing.half.x, max(mul_q12(thing.half.x, lerp_q12(own.narrowest, ONE, share_from(thing.bits, 1u))), 1));
    let at = clamp(turned(thing.offset, share_from(thing.bits, 2u)), -2 * half, 2 * half);
    let found = form(vec2i(divide(at.x * ONE, half.x), divide(at.y * ONE, half.y)), thing.bits);

    let foot = max(thing.reach * 11 / 16, 1);
    let ends = vec4i(
        relief_texel(texel_at(thing.middle + foot * EAST)), relief_texel(texel_at(thing.middle + foot * SOUTH)),
        relief_texel(texel_at(thing.middle - foot * EAST)), relief_texel(texel_at(thing.middle - foot * SOUTH)),
    );
    let middle = relief_texel(origin + thing.middle);
    let taken = dot(ends & vec4i(255), vec4i(1)) + (middle & 255);
    let has_room = !layer.continues || taken * 16 <= FEET * own.overlap + ONE / 8;
    let heights = ends >> vec4u(8u);
    let away = on_torus(own_pixel - thing.middle + side / 2, vec2i(side)) - side / 2;
    let lean = vec2i(divide(clamp(away.x, -2 * foot, 2 * foot) * ONE, 4 * foot), divide(clamp(away.y, -2 * foot, 2 * foot) * ONE, 4 * foot));
    let mean = mul12(dot(heights, vec4i(1)) + height_of(middle), ONE / FEET);
    // It rides up on the highest, or it would pass through that.
    let highest = max(max(max(heights.x, heights.y), max(heights.z, heights.w)), height_of(middle));
    let rest = lerp_q12(mean, highest, HALF) + mul12(heights.x - heights.z, lean.x) + mul12(heights.y - heights.w, lean.y);

    // Its widest is a third of the way up.
    let thickness = mul12(mul12(layer.height, thing.scale), 2600 + share_from(thing.bits, 3u) * 3 / 8);
    let height = rest + mul12(thickness, (ONE + 2 * found.y) / 3 - own.sink);
    let cover = ramp(0, thing.pixel, mul_q12(ONE - found.x, half.y));
    return Piece(height, share_from(thing.bits, 4u), select(0, cover, has_room));
}
