// The arithmetic of a user's shader, which is exact for any numbers.

const MOST = 0x7fffffffu;

fn magnitude(a: i32) -> u32 {
    return select(u32(a), 0u - u32(a), a < 0);
}

// a * b / c for any a and b and 0 < c <= 2^31, rounded down and at most MOST. It is long division.
fn long_ratio(a: u32, b: u32, c: u32) -> u32 {
    var left = mul_high(a, b);
    var quotient = 0u;
    let is_too_large = left >= c;
    #unroll bit in 0..32
    left = 2u * left + (((a * b) >> u32(31 - bit)) & 1u);
    quotient = 2u * quotient + u32(left >= c);
    left -= select(0u, c, left >= c);
    #end
    return select(min(quotient, MOST), MOST, is_too_large);
}

fn mul(a: i32, b: i32) -> i32 {
    let high = mul_high(magnitude(a), magnitude(b));
    let size = i32(select((high << 20u) | ((magnitude(a) * magnitude(b)) >> 12u), MOST, high >= 1u << 11u));
    return select(size, -size, (a < 0) != (b < 0));
}

fn div(a: i32, b: i32) -> i32 {
    let size = select(i32(long_ratio(magnitude(a), u32(ONE), max(magnitude(b), 1u))), 0, b == 0);
    return select(size, -size, (a < 0) != (b < 0));
}

fn root(a: i32) -> i32 {
    let square = vec2u(u32(max(a, 0)) >> 20u, u32(max(a, 0)) << 12u);
    var found = 0u;
    #unroll bit in 0..22
    let tried = found | (1u << u32(21 - bit));
    let high = mul_high(tried, tried);
    found = select(found, tried, high < square.x || (high == square.x && tried * tried <= square.y));
    #end
    return i32(found);
}
