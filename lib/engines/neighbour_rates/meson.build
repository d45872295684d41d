sources += files(
  'balls.c',
  'dense.c',
  'rates.c',
)
