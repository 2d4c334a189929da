core_sources += files(
  'pf-byte-source.c',
  'pf-metaimage.c',
  'pf-nifti.c',
  'pf-nrrd.c',
  'pf-raw-volume.c',
  'pf-samples.c',
  'pf-scan-formats.c',
  'pf-series.c',
  'pf-write-scan.c',
)
