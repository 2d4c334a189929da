// A rectangle through the scan, as a strip of four vertices with no attributes.
uniform mat4 to_clip;    // from the rectangle's own square, -1 to 1
uniform mat4 to_texture; // the same

out vec3 v_texel;

void main ()
{
  vec4 corner = vec4 (float (gl_VertexID % 2 * 2 - 1), float (gl_VertexID / 2 * 2 - 1), 0.0, 1.0);

  gl_Position = to_clip * corner;
  v_texel = (to_texture * corner).xyz;
}
