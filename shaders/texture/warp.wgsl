// How far each pixel's place is pushed: a pair of Q18 shares of the side.

#use lib/texture/sheet
#use lib/texture/lattice
#write result

var<private> bends: Fractal;
var<private> furthest: i32;

fn prepare() {
    bends = setting_fractal(BENDS);
    furthest = setting(FURTHEST);
}

fn draw(pixel: vec2i) {
    let push_q15 = clamp(fractal_pair(bends, place_of(pixel)), vec2i(-32767), vec2i(32767));
    put_result_texel(origin + pixel, pack_pair((push_q15 * furthest) >> vec2u(15u)));
}
