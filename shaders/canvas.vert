// Flat shapes and text, placed in logical pixels. The vertex is described in pf-canvas.c.
layout (location = 0) in vec3 position;
layout (location = 1) in vec2 corner;
layout (location = 2) in vec4 form;
layout (location = 3) in vec4 fill;
layout (location = 4) in vec4 outline;

uniform vec3 to_clip; // 2 / width, -2 / height, -1 / the reach of the depth buffer

out vec2 v_corner;
flat out vec4 v_form;
flat out vec4 v_fill;
flat out vec4 v_outline;

void main ()
{
  vec3 clip = position * to_clip + vec3 (-1.0, 1.0, 0.0);

  gl_Position = vec4 (clip.xy, clamp (clip.z, -0.999, 0.999), 1.0);
  v_corner = corner;
  v_form = form;
  v_fill = vec4 (fill.rgb * fill.a, fill.a);
  v_outline = vec4 (outline.rgb * outline.a, outline.a);
}
