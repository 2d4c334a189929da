core_sources += files(
  'pf-abdomen.c',
  'pf-example-ct.c',
  'pf-example.c',
  'pf-kidney-surface.c',
  'pf-kidney.c',
  'pf-noise.c',
)
