core_sources += files(
  'pf-dcmtk-seg.cpp',
  'pf-dcmtk-stream.cpp',
  'pf-dcmtk.cpp',
  'pf-dicom-decoder.c',
  'pf-dicom-grid.c',
  'pf-dicom-image.c',
  'pf-dicom-index.c',
  'pf-dicom-read.c',
  'pf-dicom-repeats.c',
  'pf-dicom-stack.c',
  'pf-dicom-tags.c',
  'pf-jpeg2000.c',
)
