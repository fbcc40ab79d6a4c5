// A planet's heights, as a function of the point on the sphere alone: continents, ranges, cracks and craters.

#use lib/sphere
#use lib/perlin
#write height
// Bytes: in a crack, on a crater's bright ejecta, on a crest, on a flooded plain.
#write marks
// A Q12 pair: noise that varies the ground's colour, and how far inland the point is.
#write tone

struct Params {
    octaves: array<Octave, OCTAVES>,
    view: View,
    warps: vec2i,
    // The continents' coarse octaves, which are warped, and their fine ones.
    masses: vec2i,
    shores: vec2i,
    belts: vec2i,
    ridges: vec2i,
    mottles: vec2i,
    wide_cracks: vec2i,
    middle_cracks: vec2i,
    fine_cracks: vec2i,
    craters: vec2i,
    // The ends of the cracks' smoothstep.
    crack_edges_q16: vec2i,
    crack_lines: i32,
    crack_raggedness: i32,
    crack_depth_m: i32,
    crater_share: i32,
    crater_depth_m: i32,
    warp_strength: i32,
    // The continents' noise at the shore, and one over its standard deviation.
    shore_q20: i32,
    contrast: i32,
    upland_m: i32,
    basin_m: i32,
    peak_m: i32,
    belt_width: i32,
    plains: i32,
    // A dry planet is raised by this much, and nothing on it lies below `lowest`.
    lift: i32,
    lowest: i32,
}

// Ridged noise in Q20, from 0 in valleys to about 1 on crests. Finer octaves are strongest on the crests of coarser
// ones, which leaves valley floors smooth, and each adds nothing on average, so more of them raise no range.
fn ridged(coarse_q20: vec3i, point_q20: vec3i) -> i32 {
    var sum_q28 = 0;
    var weight = ONE;
    for (var index = p.ridges.x; index < p.ridges.y; index++) {
        let octave = p_uniform.octaves[index];
        let at = select(point_q20, coarse_q20, index < p.ridges.x + 2);
        let near_q14 = max(16384 - 2 * abs(perlin(octave.key, on_lattice(octave, at))), 0);
        let crest_q14 = (near_q14 * near_q14) >> 14u;
        sum_q28 += mul_q12(crest_q14 - 7000, weight) * octave.amplitude_q15;
        weight = clamp(ONE * 3 / 4 + (sum_q28 >> 15u), ONE / 4, ONE);
    }
    return max((sum_q28 >> 8u) + (1 << 19u), 0);
}

// 1 less the published mask: ONE in a crack. `jitter_q20` roughens the walls.
fn cracked(point_q20: vec3i, jitter_q20: i32) -> i32 {
    if p.crack_depth_m == 0 {
        return 0;
    }
    let noises = vec3i(fbm(p.wide_cracks, point_q20), fbm(p.middle_cracks, point_q20), fbm(p.fine_cracks, point_q20));
    let near_q16 = 65536 - (abs(noises + mul12(jitter_q20, p.crack_raggedness)) >> vec3u(4u));
    let all_three = min(near_q16.x, min(near_q16.y, near_q16.z));
    // As lines, finer cracks are branches: they close as they leave the crack that they came from.
    let gap = 65536 - near_q16;
    let width = 65536 - p.crack_edges_q16.x;
    let branches = near_q16.yz - vec2i(mul_q12(min(gap.x / 5, ONE), width), mul_q12(min(min(gap.x, gap.y) / 3 + 900, ONE), width));
    let any_one = max(near_q16.x, max(branches.x, branches.y));
    return smoothstep_q12(p.crack_edges_q16.x, p.crack_edges_q16.y, select(all_three, any_one, p.crack_lines != 0));
}

// The height in Q16 depths of the largest crater, and the brightness of ejecta. Some cells of each lattice hold a
// ball, and a crater with its ejecta fills the circle that the sphere cuts from that ball.
fn cratered(point_q20: vec3i, jitter: i32, flooded: i32) -> vec2i {
    var sum = vec2i(0);
    for (var index = p.craters.x; index < p.craters.y; index++) {
        let octave = p_uniform.octaves[index];
        let place_q26 = on_lattice(octave, point_q20);
        let parts = lattice_parts(place_q26);
        let bits = scramble(octave.key + parts.x + parts.y + parts.z);
        let luck = two_shares(scramble(bits));
        let radius_q14 = 6000 + i32(bits & 255u) * 8;
        let centre_q14 = 8192 + (((vec3i(vec3u(bits, bits << 8u, bits << 16u)) >> vec3u(24u)) * (8192 - radius_q14)) >> vec3u(7u));
        let offset_q14 = vec3i((place_q26 >> vec3u(12u)) & vec3u(16383u)) - centre_q14;
        let reach_q28 = radius_q14 * radius_q14 - dot(offset_q14, offset_q14);
        if reach_q28 <= 0 || luck.x >= p.crater_share {
            continue;
        }
        // The sphere's normal on this lattice, which gives the offset along the surface.
        let coarse = point_q20 >> vec3u(10u);
        var up = vec3i(dot(octave.x.xyz, coarse), dot(octave.y.xyz, coarse), dot(octave.z.xyz, coarse));
        up >>= vec3u(u32(max(18 - i32(countLeadingZeros(u32(abs(up.x) | abs(up.y) | abs(up.z)))), 0)));
        let above_q14 = divide(dot(offset_q14, up), max(isqrt(dot(up, up)), 1));
        let along_q28 = max(dot(offset_q14, offset_q14) - above_q14 * above_q14, 0);
        let circle_q14 = max(isqrt(along_q28 + reach_q28), 1);
        let out = divide(isqrt(along_q28) * ONE, circle_q14);
        // The rim is at 1.
        let r = max(mul_q12(2 * out, ONE + jitter / 6), 0);
        let skirt = max(ONE - max(2 * out - ONE, r - ONE), 0);
        let rim = mul_q12(mul_q12(skirt, skirt), skirt) / 3;
        let peak = select(0, (ONE - smoothstep_q12(0, 900, r)) / 3, index < p.craters.x + 9);
        let bowl = max(mul_q12(mul_q12(r, r), ONE / 2 + r / 2) * 3 / 2 - ONE * 7 / 6, -ONE * 7 / 8) + peak;
        // Old craters are worn shallow, and the plains have buried most of them.
        let young = mul_q12(luck.y, luck.y);
        let kept = mul_q12(ONE / 3 + young * 2 / 3, ONE - mul_q12(flooded, ONE - mul_q12(young, young)));
        let size_q15 = mul_q12((octave.amplitude_q15 * circle_q14) >> 13u, kept);
        sum.x += (min(bowl, rim) * size_q15) >> 11u;
        let splash = clamp(ONE - out + mul_q12(2 * jitter, min(out, ONE - out)), 0, HALF) * 2;
        sum.y = max(sum.y, mul_q12(mul_q12(splash, splash), ramp(2400 + 24 * (index - p.craters.x), ONE, young)));
    }
    return sum;
}

// A Q16 share of a height in whole metres, as a height.
fn metres(share_q16: i32, whole_m: i32) -> i32 {
    return (share_q16 >> 4u) * whole_m + (((share_q16 & 15) * whole_m) >> 4u);
}

fn run(cell: vec2i) {
    if in_space(cell) {
        put_height(cell, 0);
        put_marks(cell, 0);
        put_tone(cell, 0);
        return;
    }
    let point = point_of(cell);
    let warped = warp(p.warps, point, p.warp_strength);
    let bent = point + ((warped - point) >> vec3u(2u));
    let fine_q20 = fbm(p.shores, point);
    // In standard deviations from the shore.
    let inland_q16 = clamp(mul12(fbm(p.masses, warped) + fine_q20 - p.shore_q20, p.contrast) >> 4u, -6 << 16u, 6 << 16u);
    let inland = inland_q16 >> 4u;
    let mottle_q20 = fbm(p.mottles, bent);
    let flooded = mul_q12(p.plains, ONE - smoothstep_q12(-ONE / 3, ONE / 12, inland));

    // A shelf, a continental slope and a plain below it; above the shore the land rises slowly.
    let sunk_q16 = max(-inland_q16, 0) / 12 + 11 * smoothstep_q12(ONE / 6, ONE, -inland);
    var level = metres(max(inland_q16, 0) / 3, p.upland_m) - metres(min(sunk_q16, 65536), p.basin_m);

    // Ranges run in belts, along the lines where a slow noise is zero. Hills cover the rest, and the sea floor.
    let crest_q16 = ridged(bent, point) >> 4u;
    let belt = ONE - smoothstep_q12(0, p.belt_width + 1, (abs(fbm(p.belts, warped)) >> 8u) + (mottle_q20 >> 10u) + 1);
    let rugged = mul_q12(ONE / 7 + belt * 6 / 7, smoothstep_q12(-ONE / 8, ONE, inland) + smoothstep_q12(ONE / 2, 2 * ONE, -inland) / 4);
    let raised_q16 = mul12(mul12(crest_q16, ONE / 3 + crest_q16 / 28), mul_q12(rugged, ONE - flooded));
    level += metres(raised_q16, p.peak_m);

    let crack = cracked(bent, fine_q20 + mottle_q20 / 8);
    let crater = cratered(point, mottle_q20 >> 8u, flooded);
    level += metres(clamp(crater.x, -65536, 65536), p.crater_depth_m) - crack * p.crack_depth_m;

    put_height(cell, clamp(level + p.lift, p.lowest, 32000 * ONE));
    put_marks(cell, pack_bytes(vec4i(crack, crater.y, crest_q16 >> 4u, flooded) >> vec4u(4u)));
    put_tone(cell, pack_pair(vec2i(clamp(mottle_q20 >> 6u, -2 * ONE, 2 * ONE), inland)));
}
