/* A tet mesh's adjacency, boundary and measures. */
#include "core/mesh/pf-tet-mesh.h"

#include "core/mesh/pf-simplex.h"

const int pf_tet_faces[4][3] = { { 1, 2, 3 }, { 0, 3, 2 }, { 0, 1, 3 }, { 0, 2, 1 } };

/* A face of a tet, filed under its lowest vertex. */
typedef struct {
  int middle, highest;
  int side; /* 4 tet + the corner opposite */
} Face;

static Face
get_face (const int *tets, int side, int *lowest)
{
  const int *tet = tets + (side & ~3), *corners = pf_tet_faces[side & 3];
  int a = tet[corners[0]], b = tet[corners[1]], c = tet[corners[2]];
  int highest = MAX (a, MAX (b, c));

  *lowest = MIN (a, MIN (b, c));
  return (Face){ a ^ b ^ c ^ *lowest ^ highest, highest, side };
}

/* Pairs the faces within each vertex's file. @latest chains those with the same middle vertex. */
static void
pair_faces (PfTetMesh *self, const Face *faces, const int *starts)
{
  g_autofree int *latest = g_new0 (int, self->n_vertices); /* an index into faces, plus one */
  g_autofree int *earlier = g_new (int, 4 * self->n_tets);

  for (int v = 0; v < self->n_vertices; v++)
    for (int i = starts[v]; i < starts[v + 1]; i++) {
      const Face *face = faces + i;
      int j = latest[face->middle] - 1;

      earlier[i] = j;
      latest[face->middle] = i + 1;
      while (j >= starts[v] &&
             (faces[j].highest != face->highest || self->neighbors[faces[j].side] >= 0))
        j = earlier[j];
      self->neighbors[face->side] = j >= starts[v] ? faces[j].side / 4 : -1;
      if (j >= starts[v])
        self->neighbors[faces[j].side] = face->side / 4;
    }
}

static void
find_neighbors (PfTetMesh *self)
{
  int n_sides = 4 * self->n_tets, lowest;
  g_autofree int *starts = g_new0 (int, self->n_vertices + 2);
  g_autofree Face *faces = g_new (Face, n_sides);

  for (int side = 0; side < n_sides; side++) {
    get_face (self->tets, side, &lowest);
    starts[lowest + 2]++;
  }
  for (int v = 0; v < self->n_vertices; v++)
    starts[v + 2] += starts[v + 1];
  for (int side = 0; side < n_sides; side++) {
    Face face = get_face (self->tets, side, &lowest);

    faces[starts[lowest + 1]++] = face;
  }
  self->neighbors = g_new (int, n_sides);
  pair_faces (self, faces, starts);
}

static void
find_boundary (PfTetMesh *self)
{
  int n = 0;

  for (int side = 0; side < 4 * self->n_tets; side++)
    self->n_boundary += self->neighbors[side] < 0;
  self->boundary = g_new (int, 3 * self->n_boundary);
  self->boundary_tets = g_new (int, self->n_boundary);
  for (int side = 0; side < 4 * self->n_tets; side++) {
    if (self->neighbors[side] >= 0)
      continue;
    for (int k = 0; k < 3; k++)
      self->boundary[3 * n + k] = self->tets[(side & ~3) + pf_tet_faces[side & 3][k]];
    self->boundary_tets[n++] = side / 4;
  }
}

PfTetMesh *
pf_tet_mesh_new (const double *positions, int n_vertices, const int *tets, int n_tets)
{
  PfTetMesh *self = g_atomic_rc_box_new0 (PfTetMesh);

  self->n_vertices = n_vertices;
  self->positions = g_memdup2 (positions, sizeof (double[3]) * n_vertices);
  self->n_tets = n_tets;
  self->tets = g_memdup2 (tets, sizeof (int[4]) * n_tets);
  for (int t = 0; t < n_tets; t++)
    if (pf_tet_mesh_get_tet_volume (self, positions, t) < 0) {
      self->tets[4 * t + 2] = tets[4 * t + 3];
      self->tets[4 * t + 3] = tets[4 * t + 2];
    }
  find_neighbors (self);
  find_boundary (self);
  return self;
}

PfTetMesh *
pf_tet_mesh_ref (const PfTetMesh *self)
{
  return g_atomic_rc_box_acquire ((PfTetMesh *) self);
}

static void
clear (gpointer data)
{
  PfTetMesh *self = data;

  g_free (self->positions);
  g_free (self->tets);
  g_free (self->neighbors);
  g_free (self->boundary);
  g_free (self->boundary_tets);
}

void
pf_tet_mesh_unref (PfTetMesh *self)
{
  if (self != NULL)
    g_atomic_rc_box_release_full (self, clear);
}

double
pf_tet_mesh_get_tet_volume (const PfTetMesh *self, const double *positions, int tet)
{
  const int *v = self->tets + 4 * tet;

  return pf_tet_volume (positions + 3 * v[0], positions + 3 * v[1], positions + 3 * v[2],
                        positions + 3 * v[3]);
}

double
pf_tet_mesh_get_volume (const PfTetMesh *self, const double *positions)
{
  double sum = 0;

  for (int t = 0; t < self->n_tets; t++)
    sum += pf_tet_mesh_get_tet_volume (self, positions, t);
  return sum;
}

/* An edge counts once for each tet that has it. */
double
pf_tet_mesh_get_mean_edge (const PfTetMesh *self, const double *positions)
{
  double sum = 0;

  for (const int *v = self->tets; v < self->tets + 4 * self->n_tets; v += 4)
    for (int i = 0; i < 4; i++)
      for (int j = 0; j < i; j++)
        sum += pf_vec3_distance (positions + 3 * v[i], positions + 3 * v[j]);
  return sum / (6.0 * self->n_tets);
}

double
pf_tet_mesh_get_smallest_dihedral (const PfTetMesh *self, const double *positions, int tet)
{
  const int *v = self->tets + 4 * tet;
  double normals[4][3], cosine = -1;

  for (int i = 0; i < 4; i++) {
    const int *face = pf_tet_faces[i];

    pf_triangle_normal (positions + 3 * v[face[0]], positions + 3 * v[face[1]],
                        positions + 3 * v[face[2]], normals[i]);
    if (pf_vec3_normalize (normals[i]) == 0)
      return 0;
    for (int j = 0; j < i; j++)
      cosine = MAX (cosine, -pf_vec3_dot (normals[i], normals[j]));
  }
  return acos (MIN (cosine, 1)) * 180 / G_PI;
}
