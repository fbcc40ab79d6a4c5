// Gives a claim to tiles that have none of their own, so that their edge in a transition wanders and follows their heights.
// The source is their surface. A row of the table holds the slot, the tile's origin in the source, and a key.

#use lib/atlas/slots
#use lib/atlas/torus
#read source
#write result

struct Params {
    slots: Slots,
}

// How far noise, and the highest ground, move a claim from HALF.
const WANDER = 1100;
const BY_HEIGHT = 400;

fn run(cell: vec2i) {
    let at = row_and_pixel(p.slots, cell);
    let key = u32(word(at.x, 2));
    torus = Torus(key, key, ONE, divide(65536, p.slots.size));
    let centre = (2 * at.yz + 1) << vec2u(15u);
    let place = vec2i(divide(centre.x, p.slots.size), divide(centre.y, p.slots.size));
    let ground = unpack_bytes(source_texel(unpack_pair(word(at.x, 1)) + at.yz)).zw << vec2u(4u);
    let claim = mul_q12(rough(0, place, 3, 4, 2500), WANDER) + mul_q12(2 * ground.x - ONE, BY_HEIGHT);
    let relief = vec3i(ground.x, HALF + clamp(claim, -MAX_CLAIM, MAX_CLAIM), ground.y);
    put_result_texel(origin_of(p.slots, word(at.x, 0)) + at.yz, pack_relief(relief));
}
