sources += files(
  'box.c',
  'hull.c',
  'polygon.c',
  'record.c',
  'resolution.c',
  'round.c',
  'shapes.c',
  'window.c',
)
