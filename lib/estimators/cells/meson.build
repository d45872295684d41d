sources += files(
  'cells.c',
  'map.c',
  'region.c',
)
