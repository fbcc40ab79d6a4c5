// The heights and the map, each with a pixel for every vertex of the terrain.

uniform sampler2D heights : filter_nearest, repeat_disable;
uniform sampler2D map : source_color, filter_linear_mipmap_anisotropic, repeat_disable;
uniform bool has_map = false;
// X and Z of the north-west vertex.
uniform vec2 corner;
uniform float spacing = 1.0;

// A place in vertices from the first.
vec2 on_grid(vec3 place) {
	return (place.xz - corner) / spacing;
}

vec2 grid_uv(vec2 at) {
	return (at + 0.5) / vec2(textureSize(heights, 0));
}

float vertex_height(ivec2 at) {
	return texelFetch(heights, clamp(at, ivec2(0), textureSize(heights, 0) - 1), 0).r;
}

// Not every GPU filters floats.
float height_at(vec2 at) {
	ivec2 cell = ivec2(floor(at));
	vec2 share = fract(at);
	float north = mix(vertex_height(cell), vertex_height(cell + ivec2(1, 0)), share.x);
	return mix(north, mix(vertex_height(cell + ivec2(0, 1)), vertex_height(cell + ivec2(1, 1)), share.x), share.y);
}
