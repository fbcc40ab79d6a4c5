// The light that far relief lets through: a soft shadow from the sun, and the share of the sky that is open.

#use lib/slope
#sample height
#write sun
#write sky

struct Params {
    spacing: Spacing,
    // A unit vector toward the sun, east and south.
    toward_sun: vec2i,
    // The tangent of its altitude.
    sun_slope: i32,
}

fn slope_to(other: i32, level: i32, distance: i32) -> i32 {
    return slope_of(p.spacing, vec2i(mul12(max(other, 0) - level, divide(ONE * ONE, distance)))).x;
}

fn run(cell: vec2i) {
    let level = max(height(cell), 0);
    var horizon = 0;
    var distance = ONE * 3 / 2;
    for (var step = 0; step < 12; step++) {
        let at = cell * ONE + ((p.toward_sun * (distance >> 4u)) >> vec2u(8u));
        horizon = max(horizon, slope_to(height_at(at), level, distance));
        distance += distance * 3 / 8;
    }
    put_sun(cell, ONE - fade(p.sun_slope * 2 / 3, p.sun_slope * 5 / 4, horizon));

    // Eight ways, each turned from the last by 45 degrees.
    var hidden = 0;
    var way = vec2i(3784, 1567);
    for (var turn = 0; turn < 8; turn++) {
        var highest = 0;
        #unroll ring in 0..3
        const cells = 3 + 2 * ring + 3 * ring * ring;
        highest = max(highest, slope_to(height(cell + nearest(way * cells)), level, cells * ONE));
        #end
        hidden += divide(highest * ONE, highest + ONE);
        way = (vec2i(way.x - way.y, way.x + way.y) * 2896) >> vec2u(12u);
    }
    put_sky(cell, ONE - hidden / 8);
}
