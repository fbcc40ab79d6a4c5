// The colours of bare ground, grass and trees in each climate.

struct Colours {
    dust: vec3i,
    dry_grass: vec3i,
    lush_grass: vec3i,
    trees: vec3i,
}

// A table of three: at 0, HALF and ONE.
fn three(low: vec3i, middle: vec3i, high: vec3i, t: i32) -> vec3i {
    return lerp3_q12(lerp3_q12(low, middle, min(2 * t, ONE)), high, max(2 * t - ONE, 0));
}

// Those of a flat landscape, which is seen from nearer. `hot` runs from tundra to the tropics.
fn near_colours(hot: i32) -> Colours {
    return Colours(
        three(vec3i(128, 118, 104), vec3i(164, 142, 106), vec3i(214, 180, 130), hot),
        three(vec3i(132, 122, 90), vec3i(146, 142, 88), vec3i(164, 150, 88), hot),
        three(vec3i(130, 130, 84), vec3i(108, 140, 70), vec3i(84, 126, 54), hot),
        three(vec3i(44, 70, 54), vec3i(56, 88, 52), vec3i(44, 90, 44), hot),
    );
}

// Those of a sphere, as a satellite sees them in the growing season.
// Pale sand gathers in a desert's basins, and its uplands are dark rock. Toward its wet edge, iron reddens hot soil.
fn planet_colours(hot: i32, moisture: i32, noise: i32, steep: i32) -> Colours {
    let sand = three(vec3i(134, 124, 110), vec3i(194, 170, 136), vec3i(234, 198, 148), hot);
    let red = three(vec3i(118, 104, 90), vec3i(166, 134, 100), vec3i(202, 138, 88), hot);
    let soil = lerp3_q12(sand, red, smoothstep_q12(-ONE * 9 / 2, ONE / 2, max(moisture, -ONE * 15 / 4) + 3 * noise));
    return Colours(
        lerp3_q12(soil, vec3i(136, 106, 82), ramp(0, ONE / 2, steep - noise / 6) * 5 / 8),
        three(vec3i(122, 108, 84), vec3i(150, 138, 94), vec3i(150, 126, 76), hot),
        three(vec3i(104, 100, 70), vec3i(86, 112, 56), vec3i(86, 108, 48), hot),
        three(vec3i(34, 54, 38), vec3i(44, 76, 38), vec3i(28, 66, 30), hot),
    );
}
