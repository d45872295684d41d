sources += files(
  'draw.c',
  'inhibition.c',
  'line.c',
  'neyman_scott.c',
  'poisson.c',
  'processes.c',
  'regions.c',
)
