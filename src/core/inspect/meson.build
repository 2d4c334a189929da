core_sources += files(
  'pf-contour.c',
  'pf-field.c',
)
