core_sources += files(
  'pf-boundary-finder.c',
  'pf-boundary-forest.c',
  'pf-profile.c',
  'pf-refine.c',
  'pf-search.c',
)
