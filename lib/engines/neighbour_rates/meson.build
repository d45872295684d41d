sources += files(
  'balls.c',
  'rates.c',
)
