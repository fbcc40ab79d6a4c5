// The planet as a lit ball, with a glint on its seas, clouds and their shadows, and air. RGBA with straight alpha.
// Light is summed as the square of the picture's values.

#use lib/sphere
#use lib/relief
#read albedo
#read slope
#read finish
#sample clouds
#write result

struct Params {
    view: View,
    // Unit vectors toward the sun, and half way between it and the eye: right, down, front.
    toward_sun: vec3i,
    exaggeration: i32,
    halfway: vec3i,
    air: i32,
    sky: vec3i,
    // How far the air reaches past the ball.
    halo_q14: i32,
    cloud: vec3i,
}

fn as_light(colour: vec3i) -> vec3i {
    return (colour * colour * 1032) >> vec3u(14u);
}

fn dimmed(light: vec3i, gain: i32) -> vec3i {
    return (light * gain) >> vec3u(12u);
}

// Bytes from light, of which the brightest rolls off.
fn as_colour(light: vec3i) -> vec3i {
    let soft = max(light - max(light - 3200, vec3i(0)) * 3 / 5, vec3i(0)) * ONE;
    return (vec3i(isqrt(soft.x), isqrt(soft.y), isqrt(soft.z)) * 255 + HALF) >> vec3u(12u);
}

fn run(cell: vec2i) {
    let ball_q14 = ball_of(cell);
    let ball = ball_q14 >> vec3u(2u);
    let out_q14 = ilength(ball_q14.xy) - 16384;
    let sun = dot(ball, p.toward_sun) >> 12u;
    let day = smoothstep_q12(-ONE / 4, ONE * 2 / 3, sun);
    let surface = unpack_pair(finish(cell));
    let base = as_light(unpack_bytes(albedo(cell)).xyz);

    // The sun as the ground sees it, in the frame of the slope.
    let lean = divide(dot(p.toward_sun.xy, ball.xy), ONE + ball.z) + p.toward_sun.z;
    let local_sun = vec3i(p.toward_sun.xy - ((ball.xy * lean) >> vec2u(12u)), sun);
    // At the limb, relief is finer than a pixel.
    let shown = min(ONE - surface.x, 3 * ball.z);
    let normal = steepened(unpack_pair(slope(cell)), mul_q12(p.exaggeration, shown));
    let facing = clamp(dot(normal, local_sun) >> 12u, 0, ONE);
    // Dust scatters light back, so a ball with no air stays bright up to its edge.
    let direct = mul_q12(lerp_q12(isqrt(facing * ONE), facing, HALF + p.air / 2), smoothstep_q12(-ONE / 10, ONE / 5, sun));
    let shadow = clouds_at(cell * ONE + local_sun.xy * frames.here.world.x / 200);
    let dusk = lerp3_q12(vec3i(ONE, 3100, 2300), vec3i(ONE), max(smoothstep_q12(0, ONE / 3, sun), ONE - p.air));
    let sunlight = dimmed(dusk, ONE * 5 / 4);
    let night = vec3i(40, 50, 80);
    var light = (base * (dimmed(sunlight, mul_q12(direct, ONE - shadow * 5 / 8)) + night)) >> vec3u(12u);

    let off = clamp(ONE - (dot(ball, p.halfway) >> 12u), 0, ONE);
    let sheen = divide(ONE * ONE, ONE + 90 * off);
    light += dimmed(vec3i(1150, 1300, 1150), mul_q12(mul_q12(sheen, sheen), mul_q12(surface.x, ONE - max(shadow, surface.y))));
    light = lerp3_q12(light, base * 9 / 8, surface.y);

    // A cloud is darker where more cloud lies toward the sun.
    let cloud = clouds(cell);
    let tops = mul_q12(clamp(sun + ONE / 12, 0, ONE), ONE - (shadow - cloud) / 3);
    let cloud_light = (as_light(p.cloud) * (dimmed(sunlight, tops) + night)) >> vec3u(12u);
    light = lerp3_q12(light, cloud_light, mul_q12(cloud, ONE / 3 + cloud * 2 / 3));

    // The eye looks through more air toward the limb.
    let grazing = ONE - ball.z;
    let haze = mul_q12(ONE / 30 + mul_q12(mul_q12(grazing, grazing), ONE / 4 + grazing * 5 / 8), p.air);
    let sky = dimmed(as_light(p.sky), ONE / 40 + day * 5 / 4);
    light = lerp3_q12(light, sky, mul_q12(haze, ONE - surface.y / 2));

    let half_pixel_q14 = max(p.view.half_pixel_q24 >> 10u, 1);
    let solid = ONE - ramp(-half_pixel_q14, half_pixel_q14, out_q14);
    let thin = ONE - ramp(0, p.halo_q14, out_q14);
    let glow = mul_q12(mul_q12(mul_q12(mul_q12(thin, thin), thin), p.air), ONE / 12 + day * 5 / 6);
    let alpha = solid + mul_q12(glow, ONE - solid);
    let colour = lerp3_q12(p.sky, as_colour(light), divide(solid * ONE, max(alpha, 1)));
    let opacity = (alpha * 255 + HALF) >> 12u;
    put_result(cell, select(pack_bytes(vec4i(colour, opacity)), 0, opacity == 0));
}
