// A texture's maps as a tile of a page, with light from the north-west and shade in its hollows painted in.

#use lib/texture/sheet
#read albedo
#read surface
#read height
#write tile_albedo
#write tile_surface

// Toward the sun: east, north and up.
const SUN = vec3i(-2300, 2900, 2400);

var<private> light: i32;

fn prepare() {
    light = setting(LIGHT);
}

fn draw(pixel: vec2i) {
    let texel = origin + pixel;
    let paint = unpack_bytes(albedo_texel(texel)) << vec4u(4u);
    let form = unpack_bytes(surface_texel(texel));
    let brighter = (dot(form.xyz - 128, SUN) >> 7u) - SUN.z + (paint.w - ONE) / 3;
    put_tile_albedo_texel(texel, pack_colour(scaled(paint.xyz, ONE + mul_q12(brighter, light))));
    put_tile_surface_texel(texel, pack_bytes(vec4i(form.xy, (height_texel(texel) >> 8u) & 255, form.w)));
}
