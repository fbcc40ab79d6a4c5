// Temperature in degrees C: that of the latitude at sea level, less the lapse with height.

#sample sea_level
#read height
#write result
#cells 16

struct Params {
    lapse_c_per_m_q20: i32,
}

fn run(cell: vec2i) {
    put_result(cell, sea_level_under(cell) - (mul16(max(height(cell), 0), p.lapse_c_per_m_q20) >> 4u));
}
