// A square picture that faces the eye, and fills the middle of the view.

between vec3 seen;

#ifdef VERTEX
void main() {
    seen = coverCanvas();
}
#else
uniform sampler2D picture;

// The tangent of half the angle that it covers.
const float HALF_SIDE = 0.34;

void main() {
    vec2 place = vec2(dot(seen, right), -dot(seen, up)) / HALF_SIDE;
    // Round it, the colour of its corner goes on.
    vec4 texel = texture(picture, max(abs(place.x), abs(place.y)) < 1.0 ? 0.5 + 0.5 * place : vec2(0.0));
    pixel = vec4(texel.rgb * texel.a, 1.0);
}
#endif
