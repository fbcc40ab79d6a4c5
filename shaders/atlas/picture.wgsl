// Takes a picture's brightness for its height.

#use lib/atlas/slots
#read colour
#write relief

struct Params {
    slots: Slots,
}

// Rec. 709's shares of red, green and blue.
const LUMA = vec3i(871, 2929, 296);

fn run(cell: vec2i) {
    let at = row_and_pixel(p.slots, cell);
    let texel = origin_of(p.slots, word(at.x, 0)) + at.yz;
    let height = dot(unpack_colour(colour_texel(texel)), LUMA) >> 12u;
    put_relief_texel(texel, pack_relief(vec3i(height, HALF, PLAIN_ROUGHNESS)));
}
