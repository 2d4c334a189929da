core_sources += files(
  'pf-polygon.c',
  'pf-surface-builder.c',
  'pf-surface.c',
)
