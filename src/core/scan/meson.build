core_sources += files(
  'pf-scan-summary.c',
  'pf-scan.c',
)
