core_sources += files(
  'pf-comparison.c',
  'pf-labels.c',
  'pf-mask.c',
  'pf-scan-summary.c',
  'pf-scan.c',
  'pf-shell.c',
  'pf-snap.c',
)
