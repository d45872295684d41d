sources += files(
  'projection.c',
  'unproject.c',
)

subdir('neighbours')
subdir('rounding')
subdir('shapes')
subdir('voronoi')
subdir('windows')
