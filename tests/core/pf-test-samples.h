/* Small files of every text format, for the tests of readers and as seeds for fuzzing. */
#pragma once

#include <glib.h>

typedef struct {
  const char *name; /* NULL ends a list */
  int n_tets;
  const char *text;
} PfTestSample;

/* Each is the tet between the origin, (2, 0, 0), (0, 3, 0) and (0, 0, 4), or its surface. */
extern const PfTestSample pf_test_mesh_samples[];

/* Each has "Läsion" at (1.5, -2.25, 3) and "b, c" at (1250, 0, -40). */
extern const PfTestSample pf_test_point_samples[];

extern const char pf_test_mtl_sample[];

/* Writes the meshes, with the sample.mtl and sample.png that some refer to. */
void pf_test_samples_write (const char *folder);
