core_sources += files(
  'pf-document.c',
  'pf-organ.c',
  'pf-project.c',
)
