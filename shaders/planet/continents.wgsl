// The continents' noise alone, in Q20, from which the host finds the sea level.

#use lib/sphere
#use lib/perlin
#write result

struct Params {
    octaves: array<Octave, OCTAVES>,
    view: View,
    warps: vec2i,
    masses: vec2i,
    warp_strength: i32,
}

fn run(cell: vec2i) {
    put_result(cell, fbm(p.masses, warp(p.warps, point_of(cell), p.warp_strength)));
}
