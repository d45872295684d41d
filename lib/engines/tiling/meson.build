sources += files(
  'chain.c',
  'map.c',
  'posterior.c',
  'sampler.c',
)
