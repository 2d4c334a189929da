core_sources += files(
  'pf-fit-options.c',
  'pf-fit-result.c',
)
