// Which point of the unit sphere a cell shows, on the map or on the picture of the globe.
// x points to longitude 0, y to 90 degrees east, and z north. The kernel's `Params` has the `view`.

struct View {
    // Map: half a cell as a share of a turn, east and south: the upper word of Q64, then the lower.
    half_cell: vec4u,
    // Globe: where the picture's right, down and front point, in Q14.
    right: vec4i,
    down: vec4i,
    front: vec4i,
    // Globe: half a pixel in radii, in Q24. It is 0 on the map.
    half_pixel_q24: i32,
    // Map: how far east of its cell a point is taken, in Q20 radii.
    east_q20: i32,
    padding: vec2i,
}

// The sine of a Q32 share of a turn, in Q20, by its Taylor series on a quarter turn.
fn sine(turn_q32: u32) -> i32 {
    let x = select(turn_q32 << 2u, ~(turn_q32 << 2u), (turn_q32 & 0x40000000u) != 0u);
    let square = mul_high(x, x);
    var sum_q30 = 172272u - mul_high(square, 3864u);
    sum_q30 = 5026995u - mul_high(square, sum_q30);
    sum_q30 = 85569306u - mul_high(square, sum_q30);
    sum_q30 = 693598668u - mul_high(square, sum_q30);
    sum_q30 = 1686629713u - mul_high(square, sum_q30);
    let size = i32((mul_high(x, sum_q30) + 512u) >> 10u);
    return select(size, -size, turn_q32 >= 0x80000000u);
}

fn cosine(turn_q32: u32) -> i32 {
    return sine(turn_q32 + 0x40000000u);
}

// The product of two Q20 numbers that are at most 1 in size.
fn mul20(a: i32, b: i32) -> i32 {
    return ((a >> 10u) * b + (((a & 1023) * b) >> 10u) + 512) >> 10u;
}

fn on_globe() -> bool {
    return p.view.half_pixel_q24 > 0;
}

// A map cell's longitude from the west edge and its angle from the north pole, as Q32 shares of a turn.
fn turns_of(cell: vec2i) -> vec2u {
    let centre = vec2u(2 * cell + 1);
    let half = p.view.half_cell;
    return centre * half.xy + vec2u(mul_high(centre.x, half.z), mul_high(centre.y, half.w));
}

// A pixel's place on the ball in Q14 radii: right, down, and toward the eye, which is 0 outside the ball.
fn ball_of(cell: vec2i) -> vec3i {
    let at = ((2 * cell + 1 - frames.here.world) * p.view.half_pixel_q24 + 512) >> vec2u(10u);
    return vec3i(at, isqrt(max((1 << 28u) - dot(at, at), 0)));
}

// Whether a pixel is too far from the ball to matter to any that shows it.
fn in_space(cell: vec2i) -> bool {
    return on_globe() && ilength(ball_of(cell).xy) > 16384 + (p.view.half_pixel_q24 >> 7u);
}

fn point_of(cell: vec2i) -> vec3i {
    if on_globe() {
        let ball = ball_of(cell);
        return (ball.x * p.view.right.xyz + ball.y * p.view.down.xyz + ball.z * p.view.front.xyz) >> vec3u(8u);
    }
    let turns = turns_of(cell);
    let out = -vec2i(cosine(turns.x), sine(turns.x));
    let ring = sine(turns.y);
    let east = vec2i(mul20(-out.y, p.view.east_q20), mul20(out.x, p.view.east_q20));
    return vec3i(vec2i(mul20(out.x, ring), mul20(out.y, ring)) + east, cosine(turns.y));
}
