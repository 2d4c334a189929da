core_sources += files(
  'pf-collide.c',
  'pf-displace.c',
  'pf-hull.c',
  'pf-overlap.c',
  'pf-patch.c',
  'pf-region.c',
  'pf-separate.c',
)
