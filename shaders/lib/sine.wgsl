// Nearly the sine of an angle in turns.
fn sine(turns: i32) -> i32 {
    let half = (turns & (ONE - 1)) - HALF;
    let arch = (half * (abs(half) - HALF)) >> 8u;
    return arch + mul_q12(mul_q12(arch, abs(arch)) - arch, 922);
}

// The unit vector so many turns clockwise from east.
fn heading(turns: i32) -> vec2i {
    return vec2i(sine(turns + ONE / 4), sine(turns));
}

// An offset in axes that are turned so far.
fn turned(offset: vec2i, turns: i32) -> vec2i {
    let way = heading(turns);
    return vec2i(dot(offset, way), offset.y * way.x - offset.x * way.y) >> vec2u(12u);
}
