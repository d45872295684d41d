sources += files(
  'grid.c',
  'precisions.c',
  'rounding.c',
)
