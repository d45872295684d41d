sources += files(
  'chain.c',
  'map.c',
  'sampler.c',
  'tiling.c',
)
