// Blending of premultiplied RGBA bytes.

fn over(top: vec4i, under: vec4i) -> vec4i {
    return min(top + ((under * (256 - top.w - (top.w >> 7u))) >> vec4u(8u)), vec4i(255));
}
