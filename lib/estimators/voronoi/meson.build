sources += files(
  'voronoi.c',
)
