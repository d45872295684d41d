sources += files(
  'intensity.c',
)
