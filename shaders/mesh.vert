// Surfaces and tets in 3D. The variants are described in mesh.frag.
layout (location = 0) in vec3 position;
layout (location = 1) in vec3 normal;
layout (location = 2) in vec4 tint;
layout (location = 3) in vec2 uv;

uniform mat4 to_clip;
uniform mat3 to_eye;
uniform mat4 to_heights; // over the three slices, and over the plane that cuts organs open

out vec3 v_normal;
out vec4 v_tint;
out vec4 v_heights;
out vec2 v_uv; // in the texture, or two barycentric weights on the face of a tet

void main ()
{
  gl_Position = to_clip * vec4 (position, 1.0);
  v_normal = to_eye * normal;
  v_tint = tint;
  v_heights = to_heights * vec4 (position, 1.0);
#ifdef TETS
  v_uv = vec2 (gl_VertexID % 3 == 0, gl_VertexID % 3 == 1);
#else
  v_uv = vec2 (uv.x, 1.0 - uv.y);
#endif
}
