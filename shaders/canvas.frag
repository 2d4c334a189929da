// Every shape is a rounded box, anti-aliased by its signed distance. Colours are premultiplied.
in vec2 v_corner;     // from the middle of the box, or a place in the atlas of text
flat in vec4 v_form;  // half width, half height, corner radius (negative for text), outline width
flat in vec4 v_fill;
flat in vec4 v_outline;

uniform float scale;
uniform sampler2D atlas; // red: the letters; green: the letters and their halo

out vec4 color;

void main ()
{
  vec2 q = abs (v_corner) - v_form.xy + v_form.z;
  float outside = length (max (q, 0.0)) + min (max (q.x, q.y), 0.0) - v_form.z;
  vec2 cover = clamp (0.5 - scale * vec2 (outside, outside - v_form.w), 0.0, 1.0);

  if (v_form.z < 0.0)
    cover = textureLod (atlas, v_corner, 0.0).rg;
  color = v_fill * cover.x + v_outline * (cover.y - cover.x);
}
