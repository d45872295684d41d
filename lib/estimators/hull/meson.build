sources += files(
  'hull.c',
)
