// Lights a surface from both sides, with lamps that are fixed to the camera.
//   TEXTURED  takes the colour from an image
//   TETS      outlines each triangle
//   CUT       leaves out what lies over the cutting plane
in vec3 v_normal;
in vec4 v_tint; // laid over the surface's colour: a colour map or a highlight
in vec4 v_heights;
in vec2 v_uv;

uniform vec4 base;         // its alpha is the opacity where the surface faces the viewer
uniform float brightness;
uniform float trace_width; // of the lines where the slices cut the surface; device pixels
uniform mat3 trace_colors;
uniform sampler2D image;

out vec4 color;

const vec3 key_lamp = vec3 (-0.37, 0.52, 0.77);
const vec3 fill_lamp = vec3 (0.74, -0.28, 0.61);
const vec3 highlight = vec3 (-0.197, 0.276, 0.941); // halfway between the key lamp and the eye

// Squaring stands in for sRGB, so that light adds up as it should.
vec3 light (vec3 paint, vec3 n)
{
  float diffuse = 0.14 + 0.05 * n.y + 0.86 * max (dot (n, key_lamp), 0.0) +
                  0.22 * max (dot (n, fill_lamp), 0.0);
  float gloss = max (dot (n, highlight), 0.0);

  for (int i = 0; i < 6; i++)
    gloss *= gloss;
  return sqrt (paint * paint * diffuse + 0.09 * gloss);
}

// How much of this pixel is covered by a line of this width where each value is zero.
vec3 cover_zeros (vec3 values, float width)
{
  vec3 dx = dFdx (values), dy = dFdy (values);
  vec3 pixels = abs (values) * inversesqrt (dx * dx + dy * dy + 1e-30);

  return clamp (0.5 + 0.5 * width - pixels, 0.0, min (width, 1.0));
}

void main ()
{
  vec3 n = normalize (v_normal + vec3 (0.0, 0.0, 1e-9));
  vec3 paint = base.rgb;

  n = n.z < 0.0 ? -n : n;
#ifdef TEXTURED
  paint = texture (image, v_uv).rgb;
#endif
  vec3 lit = brightness * light (mix (paint, v_tint.rgb, v_tint.a), n);

#ifdef TETS
  vec3 edges = cover_zeros (vec3 (v_uv, 1.0 - v_uv.x - v_uv.y), 1.0);
  lit *= 1.0 - 0.5 * max (edges.x, max (edges.y, edges.z));
#endif
  vec3 traces = 0.9 * cover_zeros (v_heights.xyz, trace_width);
  for (int i = 0; i < 3; i++)
    lit = mix (lit, trace_colors[i], traces[i]);

#ifdef CUT
  if (v_heights.w > 0.0)
    discard;
#endif
  // Glass is denser where it is seen edge on, which keeps its outline.
  float opacity = mix (base.a, 1.0, 0.8 * (1.0 - n.z) * (1.0 - n.z));
  color = vec4 (lit, 1.0) * opacity;
}
