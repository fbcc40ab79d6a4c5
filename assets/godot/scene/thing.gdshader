shader_type spatial;
// A plain model's colour differs a little from copy to copy, is darker low down, and is mottled near by.

uniform vec3 colour : source_color;

// The mottle has this many patches across a model, and fades out over this distance.
const float PATCHES = 14.0;
const float MOTTLE_M = 150.0;

varying vec3 tint;
varying vec3 own;

float chance(vec3 seed) {
	seed = fract(seed * vec3(0.1031, 0.1173, 0.0973));
	seed += dot(seed, seed.yzx + 19.19);
	return fract((seed.x + seed.y) * seed.z);
}

void vertex() {
	vec3 origin = MODEL_MATRIX[3].xyz;
	tint = vec3(0.8 + 0.5 * chance(origin), 1.0, 1.0) * (0.75 + 0.5 * chance(origin.zxy)) * (0.7 + 0.5 * min(VERTEX.y, 1.2));
	own = VERTEX * PATCHES;
}

void fragment() {
	float mottle = chance(floor(own + sin(own.yzx * 2.3))) - 0.5;
	ALBEDO = colour * tint * (1.0 + 0.9 * mottle * exp(-length(VERTEX) / MOTTLE_M));
	ROUGHNESS = 1.0;
	SPECULAR = 0.0;
}
