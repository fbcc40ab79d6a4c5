// Fractal noise with domain warp for the map of a sphere, in Q16: offset + the sum of the octaves. It is a function of the
// point, so it has no seam, and its features are as large at the poles as on the equator.

#use lib/sphere
#use lib/perlin
#write result

struct Params {
    octaves: array<Octave, OCTAVES>,
    view: View,
    pushes: vec2i,
    terms: vec2i,
    // How far a push of 1 moves a point, in radii.
    warp: i32,
    offset_q16: i32,
}

fn run(cell: vec2i) {
    // Doubled, Perlin's noise spreads about as widely as the simplex noise of a flat map.
    put_result(cell, (fbm(p.terms, warp(p.pushes, point_of(cell), p.warp)) >> 3u) + p.offset_q16);
}
