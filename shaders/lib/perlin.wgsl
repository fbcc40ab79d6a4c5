// 3D Perlin noise with the quintic fade, and sums of it. Points are Q20, on or near the unit sphere.
//
// Each octave has its own lattice, turned at random. A place on it is Q26 in a word that wraps, so the lattice repeats
// after 64 steps and any frequency fits. The kernel's `Params` has the table `octaves`.

struct Octave {
    // Rows of the Q6 matrix from a point to the lattice, each with a Q26 shift.
    x: vec4i,
    y: vec4i,
    z: vec4i,
    // Its share of the sum's amplitudes.
    amplitude_q15: i32,
    key: u32,
    padding: vec2u,
}

// The sums wrap round. They are unsigned, as in Metal a signed `dot` must not overflow.
fn on_lattice(octave: Octave, point_q20: vec3i) -> vec3u {
    let point = vec4u(vec4i(point_q20, 1));
    return vec3u(dot(vec4u(octave.x), point), dot(vec4u(octave.y), point), dot(vec4u(octave.z), point));
}

// Each axis's part of the hash of the lattice point below a place.
fn lattice_parts(place_q26: vec3u) -> vec3u {
    return (place_q26 >> vec3u(26u)) * vec3u(0x9e3779b1u, 0x85ebca77u, 0xc2b2ae3du);
}

// 6t^5 - 15t^4 + 10t^3, from Q15 to Q14.
fn quintic(t: vec3i) -> vec3i {
    let square = (t * t + 16384) >> vec3u(15u);
    let cube = (square * t + 8192) >> vec3u(14u);
    let rest = (6 * square - 15 * t + 327682) >> vec3u(2u);
    return (cube * rest + 16384) >> vec3u(15u);
}

fn mix_q14(a: i32, b: i32, t_q14: i32) -> i32 {
    return a + (((b - a) * t_q14 + 8192) >> 14u);
}

// In Q14. Gradients are drawn from the cube of side 2, so it seldom passes 0.7 either way.
fn perlin(key: u32, place_q26: vec3u) -> i32 {
    let near = lattice_parts(place_q26);
    let far = lattice_parts(place_q26 + (1u << 26u));
    let inside_q15 = vec3i((place_q26 >> vec3u(11u)) & vec3u(32767u));
    var tilts: array<i32, 8>;
    #unroll corner in 0..8
    const offset = vec3i(corner & 1, (corner >> 1u) & 1, corner >> 2u);
    let parts = select(near, far, offset == vec3i(1));
    var bits = key + parts.x + parts.y + parts.z;
    bits = (bits ^ (bits >> 15u)) * 0x846ca68bu;
    bits = (bits ^ (bits >> 15u)) * 0x7feb352du;
    let gradient_q7 = vec3i(vec3u(bits, bits << 8u, bits << 16u)) >> vec3u(24u);
    tilts[corner] = dot(gradient_q7, inside_q15 - offset * 32768) >> 8u;
    #end
    let t = quintic(inside_q15);
    let low = mix_q14(mix_q14(tilts[0], tilts[1], t.x), mix_q14(tilts[2], tilts[3], t.x), t.y);
    let high = mix_q14(mix_q14(tilts[4], tilts[5], t.x), mix_q14(tilts[6], tilts[7], t.x), t.y);
    return mix_q14(low, high, t.z);
}

// The sum of the octaves from `series.x` up to `series.y`, each moved by `shift_q26` on its lattice. In Q20.
fn shifted_fbm(series: vec2i, point_q20: vec3i, shift_q26: vec3u) -> i32 {
    var sum_q29 = 0;
    for (var index = series.x; index < series.y; index++) {
        let octave = p_uniform.octaves[index];
        sum_q29 += perlin(octave.key, on_lattice(octave, point_q20) + shift_q26) * octave.amplitude_q15;
    }
    return sum_q29 >> 9u;
}

fn fbm(series: vec2i, point_q20: vec3i) -> i32 {
    return shifted_fbm(series, point_q20, vec3u(0u));
}

// Domain warp: the same noise at three offsets, times a strength, is added to x, y and z.
fn warp(series: vec2i, point_q20: vec3i, strength: i32) -> vec3i {
    const TENTH_Q26 = 6710886u;
    let push_q20 = vec3i(
        fbm(series, point_q20),
        shifted_fbm(series, point_q20, vec3u(52u, 13u, 87u) * TENTH_Q26),
        shifted_fbm(series, point_q20, vec3u(91u, 28u, 46u) * TENTH_Q26),
    );
    return point_q20 + vec3i(mul12(push_q20.x, strength), mul12(push_q20.y, strength), mul12(push_q20.z, strength));
}
