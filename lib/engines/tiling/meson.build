sources += files(
  'chain.c',
  'map.c',
  'sampler.c',
  'score.c',
  'shifts.c',
  'tiling.c',
)
