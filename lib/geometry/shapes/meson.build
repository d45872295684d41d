sources += files(
  'cell.c',
  'convex.c',
  'enclosing.c',
  'extent.c',
  'hull.c',
  'overlap.c',
  'polygon.c',
  'polytope.c',
  'qhull.c',
  'simplex.c',
  'sweep.c',
)
