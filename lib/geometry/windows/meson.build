sources += files(
  'box.c',
  'hull.c',
  'polygon.c',
  'record.c',
  'remote.c',
  'resolution.c',
  'round.c',
  'shapes.c',
  'window.c',
)
