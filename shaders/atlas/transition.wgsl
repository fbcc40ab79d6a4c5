// Corner Wang tiles and blob tiles: up to four materials, and ragged edges where they meet.
//
// A material's score is its weight times its claim, and the best score shows. Weights are bilinear between the corners,
// or in a blob tile between the corners, the middles of the sides and the centre. Along a side only the points on that
// side have weight, and claims repeat, so two tiles that agree on those points join.
//
// A row of the table holds four slots, a bit for each that is a liquid, and a neighbour mask. If that is negative, the
// slots are those of the corners, north-west first. Otherwise the first two are the outside and the inside of a blob.

#use lib/atlas/slots
#read albedos
#read surfaces
#read relief
#write albedo
#write surface

struct Params {
    slots: Slots,
    // Of the sheets that are read.
    source: Slots,
    light: i32,
}

fn total(values: vec4i) -> i32 {
    return dot(values, vec4i(1));
}

fn most(values: vec4i) -> i32 {
    return max(max(values.x, values.y), max(values.z, values.w));
}

// Scaled so as to sum to about ONE, unless all are 0.
fn shares_of(values: vec4i) -> vec4i {
    let sum = max(total(values), 1);
    return vec4i(divide(values.x << 12u, sum), divide(values.y << 12u, sum), divide(values.z << 12u, sum), divide(values.w << 12u, sum));
}

// How far in from a side, as a share of the tile, a blob has its whole weight.
const BLOB_MARGIN = 1750;

// Nearly straight, but softer at both ends.
fn softened(straight: vec2i) -> vec2i {
    return (3 * straight + vec2i(ease(straight.x), ease(straight.y))) >> vec2u(2u);
}

// The weight of the inside, at a place from 0 to ONE. The mask's bits run clockwise from the north side.
fn blob_weight(mask: i32, place: vec2i) -> i32 {
    let far = place > vec2i(HALF);
    let corner = select(select(7u, 1u, far.x), select(5u, 3u, far.x), far.y);
    let bits = (vec3i(mask) >> vec3u(corner, select(0u, 4u, far.y), select(6u, 2u, far.x))) & vec3i(1);
    let inward = min(place, ONE - place);
    return bilinear(vec4i(bits, 1) * ONE, softened(vec2i(ramp(0, BLOB_MARGIN, inward.x), ramp(0, BLOB_MARGIN, inward.y))));
}

fn weights_at(mask: i32, pixel: vec2i) -> vec4i {
    // The outermost pixels are wholly on their side.
    let place = vec2i(ramp(0, p.slots.size - 1, pixel.x), ramp(0, p.slots.size - 1, pixel.y));
    if mask >= 0 {
        let inside = blob_weight(mask, place);
        return vec4i(ONE - inside, inside, 0, 0);
    }
    let t = softened(place);
    return (vec4i(ONE - t.x, t.x, ONE - t.x, t.x) * vec4i(ONE - t.y, ONE - t.y, t.y, t.y)) >> vec4u(12u);
}

// A material that is in several slots has its score at the first of them.
fn scores_at(slots: vec4i, mask: i32, origins: array<vec2i, 4>, pixel: vec2i) -> vec4i {
    let size = p.slots.size;
    let weights = weights_at(mask, pixel);
    var scores: vec4i;
    #unroll corner in 0..4
    let same = slots == vec4i(slots[corner]);
    let claim = unpack_relief(relief_texel(origins[corner] + on_torus(pixel, vec2i(size)))).y;
    let first = !any(same & (vec4i(0, 1, 2, 3) < vec4i(corner)));
    scores[corner] = select(0, mul_q12(total(select(vec4i(0), weights, same)), 2 * claim), first);
    #end
    return scores;
}

// Each score's share, where those within `soft` of the best have any.
fn contest(scores: vec4i, soft: i32) -> vec4i {
    let best = most(scores);
    return shares_of(max(scores - best + max(mul_q12(best, soft), 1), vec4i(0)));
}

fn run(cell: vec2i) {
    let at = row_and_pixel(p.slots, cell);
    let slots = vec4i(word(at.x, 0), word(at.x, 1), word(at.x, 2), word(at.x, 3));
    let liquid = (vec4i(word(at.x, 4)) & vec4i(1, 2, 4, 8)) != vec4i(0);
    let origins = array(origin_of(p.source, slots.x), origin_of(p.source, slots.y), origin_of(p.source, slots.z), origin_of(p.source, slots.w));
    let mask = word(at.x, 5);
    let scores = scores_at(slots, mask, origins, at.yz);
    let wet = select(vec4i(0), scores, liquid);
    let dry = scores - wet;
    // Liquids mix freely, and solids meet along a line.
    let soft = clamp(divide(16 * ONE, p.slots.size), 400, HALF);
    let in_wet = shares_of(wet);
    let in_dry = contest(dry, soft);
    var water = vec3i(0);
    var land = vec3i(0);
    var water_surface = vec4i(0);
    var land_surface = vec4i(0);
    var heights: vec4i;
    #unroll corner in 0..4
    let colour = unpack_colour(albedos_texel(origins[corner] + at.yz));
    let bytes = unpack_bytes(surfaces_texel(origins[corner] + at.yz));
    water += scaled(colour, in_wet[corner]);
    land += scaled(colour, in_dry[corner]);
    water_surface += bytes * in_wet[corner];
    land_surface += bytes * in_dry[corner];
    heights[corner] = bytes.z;
    #end

    // Higher ground close by shades this.
    let close = (dry << vec4u(2u)) - 2 * max(most(dry), most(wet));
    let above = clamp(heights - (land_surface.z >> 12u), vec4i(0), vec4i(40));
    let shade = divide(most(max(close, vec4i(0)) * above) * 32, max(most(scores), 1)) * i32(most(dry) > 0);
    land = scaled(land, ONE - mul_q12(min(shade, 1500), p.light));

    // From -ONE in open water to ONE on dry land.
    let shore = divide((most(dry) - most(wet)) << 12u, max(most(scores), 1));
    let damp = ONE - smoothstep_q12(300, 2600, shore);
    land = scaled(land, ONE - damp / 5);
    land_surface.w -= mul_q12(land_surface.w >> 1u, damp >> 4u) << 4u;
    let shallow = ramp(-ONE, 0, shore);
    water = lerp3_q12(water, (land * vec3i(3, 4, 4) + water * vec3i(1, 2, 2)) / 5, mul_q12(mul_q12(shallow, shallow), 2700));
    let foam = max(smoothstep_q12(-900, -250, shore), (ONE - smoothstep_q12(0, 330, abs(shore + 1750))) / 4);
    water = lerp3_q12(water, vec3i(3800, 3950, 3950), mul_q12(foam, 2700));
    water_surface.w += foam * 120;
    let ashore = smoothstep_q12(-soft / 2, soft / 2, shore);
    var bytes = (water_surface >> vec4u(4u)) + ((((land_surface - water_surface) >> vec4u(4u)) * ashore) >> vec4u(12u));
    bytes = (bytes + 128) >> vec4u(8u);

    // The step from one material's height to another's tilts the normal.
    var rise = vec2i(0);
    for (var side = 0; side < 4; side++) {
        let way = vec2i(1 - (side & 1), side & 1) * (1 - (side & 2));
        rise += way * dot(contest(scores_at(slots, mask, origins, at.yz + way), soft), heights - bytes.z);
    }
    let tilt = vec2i(-1, 1) * clamp(((rise >> vec2u(6u)) * p.slots.size) / 8192, vec2i(-70), vec2i(70)) + bytes.xy - 128;
    let over = max(ilength(tilt), 124);
    let texel = origin_of(p.slots, at.x) + at.yz;
    put_albedo_texel(texel, pack_colour(lerp3_q12(water, land, ashore)));
    put_surface_texel(texel, pack_bytes(vec4i(128 + vec2i(divide(tilt.x * 124, over), divide(tilt.y * 124, over)), bytes.zw)));
}
