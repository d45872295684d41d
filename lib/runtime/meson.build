sources += files(
  'arena.c',
  'error.c',
  'job.c',
  'list.c',
  'names.c',
  'points.c',
  'pool.c',
  'random.c',
  'version.c',
)
