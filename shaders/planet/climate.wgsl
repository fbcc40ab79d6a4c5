// Temperature and rain by latitude: wet at the equator and in the westerlies, dry in the subtropics, at the poles and
// far from the sea. Noise bends the belts.

#use lib/sphere
#use lib/perlin
#read height
#read tone
// Degrees C.
#write temperature
// Millimetres a year.
#write rain
#cells 16

struct Params {
    octaves: array<Octave, OCTAVES>,
    view: View,
    bends: vec2i,
    damps: vec2i,
    equator: i32,
    pole: i32,
    lapse_c_per_m_q20: i32,
    // The height at which the air is as warm as at a sea.
    datum: i32,
    wetness: i32,
}

fn run(cell: vec2i) {
    let point = point_of(cell);
    let inland = unpack_pair(tone(cell)).y;
    let above = max(height(cell) - p.datum, 0);
    // The sine of the latitude.
    let poleward = clamp((abs(point.z) >> 8u) + (fbm(p.bends, point) >> 10u), 0, ONE);
    let square = mul_q12(poleward, poleward);
    let chill = (square + mul_q12(square, square)) / 2;
    put_temperature(cell, lerp_q12(p.equator, p.pole, chill) - (mul16(above, p.lapse_c_per_m_q20) >> 4u));

    // In doublings of 125 mm.
    var wet = 4 * ONE - smoothstep_q12(300, 1700, poleward) * 5 / 2 + smoothstep_q12(1900, 3000, poleward) * 3 / 2 - smoothstep_q12(3300, ONE, poleward) * 2;
    wet += (fbm(p.damps, point) >> 8u) * 7 + HALF - clamp(inland, 0, 2 * ONE) * 3 / 4;
    wet = clamp(wet, -3 * ONE, 5 * ONE) + 3 * ONE;
    let part = wet & (ONE - 1);
    let doubled = (ONE + part - mul_q12(mul_q12(part, ONE - part), 1406)) << u32(wet >> 12u);
    put_rain(cell, mul12(doubled * 125 / 8, p.wetness));
}
