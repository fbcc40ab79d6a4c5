// Fixed-point arithmetic. Drivers may round and reorder floats as they like, so this is the only file that may hold
// one, and only as a first guess that integer steps then make exact.
//
// A name ending in _qN holds its value times 2^N. Without a suffix, heights, shares and positions are Q12.

const ONE: i32 = 4096;
const HALF: i32 = 2048;

// a * b / 2^12, rounded. |b| < 2^19, and the result must fit.
fn mul12(a: i32, b: i32) -> i32 {
    return (a >> 12u) * b + (((a & 4095) * b + HALF) >> 12u);
}

// a * b / 2^16, rounded half away from zero, so that negating `a` negates the result. 0 <= b < 2^15.
fn mul16(a: i32, b: i32) -> i32 {
    return (a >> 16u) * b + (((a & 65535) * b + 32768 + (a >> 31u)) >> 16u);
}

// The upper word of the 64-bit product.
fn mul_high(a: u32, b: u32) -> u32 {
    let low = vec2u(a, b) & vec2u(65535u);
    let high = vec2u(a, b) >> vec2u(16u);
    let first = high.x * low.y + ((low.x * low.y) >> 16u);
    let second = low.x * high.y + (first & 65535u);
    return high.x * high.y + (first >> 16u) + (second >> 16u);
}

// a / b, rounded toward zero. b > 0, |a| + b < 2^31 and |a / b| < 2^20. Software drivers divide integers one lane
// at a time; WGSL bounds the float quotient's error at 2.5 units in the last place, so the guess is off by 1 at most.
fn divide(a: i32, b: i32) -> i32 {
    let size = divide_positive(abs(a), b);
    return select(size, -size, a < 0);
}

// The same where a >= 0.
fn divide_positive(a: i32, b: i32) -> i32 {
    let guess = i32(f32(a) / f32(b));
    let left = a - guess * b;
    return guess + i32(left >= b) - i32(left < 0);
}

// The square root, rounded down. 0 <= a < 2^31 - 2^17.
fn isqrt(a: i32) -> i32 {
    let guess = i32(sqrt(f32(max(a, 1))));
    let left = a - guess * guess;
    return guess + i32(left > 2 * guess) - i32(left < 0);
}

// The length of a vector whose parts are below 2^15.
fn ilength(v: vec2i) -> i32 {
    return isqrt(dot(v, v));
}

// The base-2 logarithm of a positive integer, within 0.01.
fn log_two(a: i32) -> i32 {
    let whole = 31u - countLeadingZeros(u32(a));
    let part = i32((u32(a) << (31u - whole)) >> 19u) - ONE;
    return i32(whole) * ONE + part + ((((part * (ONE - part)) >> 12u) * 1420) >> 12u);
}

// 2 to a power below 30, within 0.3% and rounded down.
fn power_two(exponent: i32) -> i32 {
    let part = exponent & (ONE - 1);
    let scaled_q29 = (ONE + part - ((((part * (ONE - part)) >> 12u) * 1406) >> 12u)) << 17u;
    return scaled_q29 >> u32(clamp(29 - (exponent >> 12u), 0, 31));
}

// From a at t = 0 to b at t = ONE.
fn lerp_q12(a: i32, b: i32, t: i32) -> i32 {
    return a + mul12(b - a, t);
}

// As `lerp_q12`, for vectors whose parts are below 2^18.
fn lerp3_q12(a: vec3i, b: vec3i, t: i32) -> vec3i {
    return a + (((b - a) * t + HALF) >> vec3u(12u));
}

// Corners in the order north-west, north-east, south-west, south-east.
fn bilinear(corners: vec4i, t: vec2i) -> i32 {
    return lerp_q12(lerp_q12(corners.x, corners.y, t.x), lerp_q12(corners.z, corners.w, t.x), t.y);
}

// 0 at `low`, ONE at `high`, straight between. 0 < high - low < 2^18.
fn ramp(low: i32, high: i32, x: i32) -> i32 {
    return divide_positive((clamp(x, low, high) - low) << 12u, high - low);
}

// 3t^2 - 2t^3.
fn ease(t: i32) -> i32 {
    return (((t * t) >> 10u) * (3 * ONE - 2 * t)) >> 14u;
}

// As `ramp`, with level ends.
fn smoothstep_q12(low: i32, high: i32, x: i32) -> i32 {
    return ease(ramp(low, high, x));
}

// The product of two shares or other numbers whose product is below 2^31.
fn mul_q12(a: i32, b: i32) -> i32 {
    return (a * b) >> 12u;
}

// Two signed 16-bit numbers in one word.
fn pack_pair(pair: vec2i) -> i32 {
    return (pair.x & 65535) | (pair.y << 16u);
}

fn unpack_pair(word: i32) -> vec2i {
    return vec2i(word << 16u, word) >> vec2u(16u);
}

// Four bytes in one word, the first lowest.
fn pack_bytes(bytes: vec4i) -> i32 {
    let b = clamp(bytes, vec4i(0), vec4i(255));
    return b.x | (b.y << 8u) | (b.z << 16u) | (b.w << 24u);
}

fn unpack_bytes(word: i32) -> vec4i {
    return (vec4i(word) >> vec4u(0u, 8u, 16u, 24u)) & vec4i(255);
}

// As `bilinear`, for corners that each hold a pair.
fn bilinear_pair(corners: vec4i, t: vec2i) -> vec2i {
    return vec2i(bilinear((corners << vec4u(16u)) >> vec4u(16u), t), bilinear(corners >> vec4u(16u), t));
}
