// Waves whose crests wander, fork and end. A wave is turned by the phase of a complex noise, and forks where that is 0.

#use lib/sine
#use lib/texture/layer

struct Ripples {
    lattice: Lattice,
    noise: Fractal,
    // Added to the noise: the more, the fewer forks.
    order: i32,
    // Of the second harmonic, which steepens one side.
    lean: i32,
    coverage: vec4i,
}

// Crests sink where the noise is nearer 0 than about this.
const FORK_RADIUS: i32 = 250;
// The second harmonic that sharpens crests and widens troughs.
const PEAKING: i32 = 550;

var<private> own: Ripples;

fn prepare_pattern() {
    own = Ripples(setting_lattice(LATTICE), setting_fractal(NOISE), setting(ORDER), setting(LEAN), setting_edges(COVERAGE));
}

fn pattern(place: vec2i) -> Mark {
    let phasor = clamp((fractal_pair(own.noise, place) >> vec2u(2u)) + vec2i(4 * own.order, 0), vec2i(-30000), vec2i(30000));
    let size = isqrt(dot(phasor, phasor) + 16 * FORK_RADIUS * FORK_RADIUS);
    let wave = turned(vec2i(divide(phasor.x * ONE, size), divide(phasor.y * ONE, size)), dot(own.lattice.across, place) >> 6u);
    let doubled = vec2i(wave.x * wave.x - wave.y * wave.y, 2 * wave.x * wave.y) >> vec2u(12u);
    return graded_mark(HALF_Q16 + 6 * wave.x + ((6 * dot(doubled, vec2i(PEAKING, own.lean))) >> 12u), own.coverage);
}
