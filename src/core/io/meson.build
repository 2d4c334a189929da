core_sources += files(
  'pf-file.c',
)
