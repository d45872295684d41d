sources += files(
  'adaptive.c',
  'grid.c',
  'lines.c',
  'motion.c',
  'plane.c',
  'propose.c',
  'refine.c',
  'report.c',
  'rounding.c',
  'strip_test.c',
)
