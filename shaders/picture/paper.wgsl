// Ages the illustrated map: stains, fibres, and browning toward the sides that do not wrap.

#read picture
// Noise from about -1 to 1, Q16.
#read stains
#write result
#cells 16

struct Params {
    key: u32,
    // The width of the browning, in pixels.
    rim: i32,
}

fn run(cell: vec2i) {
    let stain = stains(cell) >> 4u;
    let inset = select(min(min(cell, frames.here.world - 1 - cell), vec2i(p.rim)), vec2i(p.rim), WRAPS);
    let fresh = mul_q12(isqrt(ramp(0, p.rim, inset.x) * ONE), isqrt(ramp(0, p.rim, inset.y) * ONE));
    let age = clamp(stain / 7 + mul_q12(ONE - fresh, 1900 + stain / 3), -300, ONE);
    let fibre = (two_shares(hash(p.key, cell)).x - HALF) / 40;
    let shade = ONE + fibre - ((vec3i(600, 950, 1550) * age) >> vec3u(12u));
    put_result(cell, pack_bytes(vec4i(min((unpack_bytes(picture(cell)).xyz * shade) >> vec3u(12u), vec3i(255)), 255)));
}
