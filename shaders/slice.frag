// The scan in grey. RESAMPLED draws a slice that the processor has cut and windowed already.
in vec3 v_texel;

uniform float brightness;

out vec4 color;

#ifdef RESAMPLED
uniform sampler2D image; // red: grey; green: 1 inside the scan

void main ()
{
  vec2 texel = texture (image, v_texel.xy).rg;

  if (texel.g < 0.5)
    discard;
  color = vec4 (vec3 (texel.r * brightness), 1.0);
}
#else
uniform sampler3D image;
uniform vec2 window; // grey = window.x * texel + window.y

void main ()
{
  float grey = window.x * textureLod (image, v_texel, 0.0).r + window.y;

  if (any (greaterThan (abs (v_texel - 0.5), vec3 (0.5))))
    discard;
  color = vec4 (vec3 (grey > 0.0 ? min (grey, 1.0) * brightness : 0.0), 1.0);
}
#endif
