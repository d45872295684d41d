sources += files(
  'projection.c',
  'unproject.c',
)

subdir('neighbours')
subdir('shapes')
subdir('voronoi')
subdir('windows')
