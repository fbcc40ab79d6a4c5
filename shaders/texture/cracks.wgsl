// Cracks along the edges of Voronoi cells. Noise widens and narrows them, and closes some.

#use lib/texture/layer
#use lib/texture/voronoi

struct Cracks {
    lattice: Lattice,
    jitter: i32,
    squeeze: i32,
    // In cells.
    half_width: i32,
    bevel: i32,
    pixel: i32,
    // The part of the depth that the ground beside a crack loses.
    shoulder: i32,
    opening: Fractal,
    // Where that noise starts to open a crack, and where it has its full width.
    open: vec2i,
}

var<private> own: Cracks;

fn prepare_pattern() {
    own = Cracks(
        setting_lattice(LATTICE), setting(JITTER), setting(SQUEEZE), setting(HALF_WIDTH), setting(BEVEL), setting(PIXEL),
        setting(SHOULDER), setting_fractal(OPENING), setting_pair(OPEN),
    );
}

fn pattern(place: vec2i) -> Mark {
    find_sites(own.lattice, place, layer.key, own.jitter);
    let reach = clamp(own.half_width + own.pixel + own.bevel, 1, ONE);
    let distance = to_edge(reach, own.squeeze);
    let open = across(own.open, fractal_pair(own.opening, place).x);
    let half_width = mul_q12(own.half_width, open);
    // One that is narrower than a pixel is fainter.
    let drawn = min(half_width + own.pixel, reach);
    let inside = ONE - ramp(0, max(drawn, 1), distance);
    let cover = mul_q12(ease(min(2 * inside, ONE)), min(divide(2 * half_width * ONE, max(drawn, 1)), ONE));
    let beside = ONE - divide(distance * ONE, reach);
    let shoulder = mul_q12(mul_q12(mul_q12(beside, beside), own.shoulder), open);
    let depth = lerp_q12(shoulder, mul_q12(open, HALF + inside / 2), cover);
    return marked(raised(curved(HALF_Q16 + 8 * depth)), ONE - inside, cover);
}
