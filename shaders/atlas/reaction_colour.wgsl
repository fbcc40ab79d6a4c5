// Turns Gray-Scott's B into colour and height. Both are full at B = 0.4.

#use lib/atlas/slots
#read source
#write colour
#write relief

struct Params {
    slots: Slots,
}

fn run(cell: vec2i) {
    let at = row_and_pixel(p.slots, cell);
    let texel = origin_of(p.slots, at.x) + at.yz;
    let level = min(i32(u32(source_texel(texel)) >> 16u) * 5 / 16, ONE);
    put_colour_texel(texel, pack_colour(graded(colours_of(at.x), level)));
    put_relief_texel(texel, pack_relief(vec3i(level, HALF, PLAIN_ROUGHNESS)));
}
