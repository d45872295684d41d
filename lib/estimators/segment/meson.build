sources += files(
  'classes.c',
  'features.c',
  'segment.c',
)
