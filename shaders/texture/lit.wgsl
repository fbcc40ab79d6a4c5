// A finished texture seen from above, under a low sun from the north-west that casts shadows, and a sky.

#use lib/texture/sheet
#read relief
#read albedo
#read surface
#write result

// Toward the sun, east, north and up; and halfway between that and the eye.
const SUN = vec3i(-2150, 2290, 2630);
const HALFWAY = vec3i(-1186, 1264, 3711);
// Toward it on the ground, east and south, and the tangent of its height.
const SUNWARD = vec2i(-2804, -2986);
const SUN_SLOPE: i32 = 3430;
const SUNLIGHT = vec3i(4900, 4700, 4350);
const SKYLIGHT = vec3i(1150, 1260, 1450);
const PENUMBRA: i32 = 700;
const SHADOW_STEPS: i32 = 14;
const SHADOW_PARTS: i32 = 12;
// What a dielectric reflects head on.
const REFLECTANCE: i32 = 164;

fn prepare() {}

fn sunlit(pixel: vec2i) -> i32 {
    let own = height_of(relief_texel(origin + pixel));
    let doublings = max(log_two(side) - log_two(SHADOW_PARTS), 0);
    var horizon = 0;
    for (var step = 1; step <= SHADOW_STEPS; step++) {
        let offset = (SUNWARD * power_two(4 * ONE + divide(doublings * step, SHADOW_STEPS)) + (1 << 15u)) >> vec2u(16u);
        horizon = max(horizon, steepness(height_of(relief_texel(texel_at(pixel + offset))) - own, ilength(16 * offset)));
    }
    return ONE - smoothstep_q12(SUN_SLOPE - PENUMBRA, SUN_SLOPE + PENUMBRA, horizon);
}

// The GGX distribution, over 4 and times pi.
fn glint(normal: vec3i, roughness: i32) -> i32 {
    let alpha = max(mul_q12(roughness, roughness), 200);
    let cosine = clamp(dot(normal, HALFWAY) >> 12u, 0, ONE);
    let squared = mul_q12(cosine, cosine);
    let ratio = min(divide(alpha * ONE, max(ONE - squared + mul_q12(squared, mul_q12(alpha, alpha)), 1)), 10 * ONE);
    return mul_q12(ratio, ratio) / 4;
}

fn draw(pixel: vec2i) {
    let paint = unpack_bytes(albedo_texel(origin + pixel)) << vec4u(4u);
    let form = unpack_bytes(surface_texel(origin + pixel));
    let normal = (form.xyz - 128) * 32;
    let sun = mul_q12(max(dot(normal, SUN) >> 12u, 0), sunlit(pixel));
    let light = (SUNLIGHT * sun + SKYLIGHT * paint.w) >> vec3u(12u);
    // Squares stand for linear light.
    let linear_q24 = ((paint.xyz * paint.xyz) >> vec3u(12u)) * light + SUNLIGHT * mul_q12(mul_q12(glint(normal, form.w << 4u), REFLECTANCE), sun);
    put_result_texel(origin + pixel, pack_colour(vec3i(isqrt(linear_q24.x), isqrt(linear_q24.y), isqrt(linear_q24.z))));
}
