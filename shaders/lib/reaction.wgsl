// One step of Gray-Scott, from the four neighbours and the rates f and k. A word holds A and B in Q15, A in the low half.
fn react(word: i32, others: vec4i, diffusion_q15: vec2i, rates_q16: vec2i) -> i32 {
    let centre = vec2i(word & 65535, i32(u32(word) >> 16u));
    let a = others & vec4i(65535);
    let b = vec4i(vec4u(others) >> vec4u(16u));
    let around = vec2i(a.x + a.y + a.z + a.w, b.x + b.y + b.z + b.w);
    let spread_q30 = (around - 4 * centre) * diffusion_q15;
    let reacted_q30 = ((centre.x * centre.y + 16384) >> 15u) * centre.y;
    let fed_q30 = (rates_q16.x * (32768 - centre.x)) >> 1u;
    let lost_q30 = ((rates_q16.x + rates_q16.y) * centre.y) >> 1u;
    // Halved before adding: at the ends of the ranges the sum would pass 2^31.
    let change_q29 = (spread_q30 >> vec2u(1u)) + (vec2i(fed_q30 - reacted_q30, reacted_q30 - lost_q30) >> vec2u(1u));
    let next = clamp(centre + ((change_q29 + 8192) >> vec2u(14u)), vec2i(0), vec2i(32768));
    return next.x | (next.y << 16u);
}
