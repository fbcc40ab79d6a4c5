// Fractal noise with a direction and a stretch. With no octaves it is level.

#use lib/texture/layer

var<private> noise: Fractal;
var<private> coverage: vec4i;

fn prepare_pattern() {
    noise = setting_fractal(NOISE);
    coverage = setting_edges(COVERAGE);
}

fn pattern(place: vec2i) -> Mark {
    return graded_mark(HALF_Q16 + fractal_pair(noise, place).x, coverage);
}
