core_sources += files(
  'pf-box-tree.c',
  'pf-bvh.c',
  'pf-embedding.c',
  'pf-intersect.c',
  'pf-normals.c',
  'pf-polygon.c',
  'pf-simplex.c',
  'pf-surface-builder.c',
  'pf-surface-measures.c',
  'pf-surface.c',
  'pf-tet-mesh.c',
  'pf-topology.c',
)
