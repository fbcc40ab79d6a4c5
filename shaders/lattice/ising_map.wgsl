// The picture of an Ising map: three colour stops for land and two for sea, an inked coast and ripples that follow it.

// Distance from the shore in Q8 cells, and as a Q16 share of the greatest on land.
#read shore
#read level
#read light
#write result

const LOWLAND = vec3i(124, 164, 96);
const UPLAND = vec3i(206, 188, 130);
const SUMMIT = vec3i(146, 110, 86);
const SHALLOWS = vec3i(132, 190, 200);
const DEEP = vec3i(42, 88, 132);
const INK = vec3i(48, 62, 60);
const FOAM = vec3i(222, 240, 236);

// ONE on a contour of the distance, and zero a cell from it.
fn line(distance_q8: i32, cells: i32) -> i32 {
    return max(256 - abs(distance_q8 - (cells << 8u)), 0) << 4u;
}

fn run(cell: vec2i) {
    let distance_q8 = shore(cell);
    let height = level(cell) >> 4u;
    let ground = lerp3_q12(lerp3_q12(LOWLAND, UPLAND, ramp(0, 2000, height)), SUMMIT, ramp(2000, ONE, height));
    let land = (ground * light(cell)) >> vec3u(12u);

    let offshore = ramp(0, 4600, -height);
    var sea = lerp3_q12(SHALLOWS, DEEP, isqrt(offshore * ONE));
    let ripples = (line(-distance_q8, 4) * 7 + line(-distance_q8, 9) * 4 + line(-distance_q8, 16) * 2) >> 4u;
    sea = lerp3_q12(sea, FOAM, ripples);
    let ink = mul_q12(ONE - ramp(128, 330, abs(distance_q8)), select(3000, 900, distance_q8 > 0));
    put_result(cell, pack_bytes(vec4i(lerp3_q12(select(sea, land, distance_q8 > 0), INK, ink), 255)));
}
