// Behind a flat world: the sky over an open sea, or else a dark room, which gives way to the sky close up.

between vec3 seen;

#ifdef VERTEX
void main() {
    seen = coverCanvas();
}
#else
uniform vec3 seaColour;
uniform float altitude, haze, outdoors;

void main() {
    vec3 ray = normalize(seen);
#ifdef OPEN_SEA
    vec3 colour = ray.y >= 0.0 ? sky(ray) : hazed(sheen(seaColour, ray), ray, haze * altitude / max(-ray.y, 1e-4));
    colour += vec3(1.0, 0.95, 0.8) * pow(max(dot(ray, sun), 0.0), 300.0);
#else
    vec3 colour = mix(vec3(0.035, 0.045, 0.07), vec3(0.12, 0.15, 0.2), pow(dot(ray, forward), 9.0));
    colour = mix(colour, sky(ray), outdoors);
#endif
    pixel = vec4(colour + dither(), 1.0);
}
#endif
