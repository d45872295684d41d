sources += files(
  'projection.c',
)

subdir('neighbours')
subdir('shapes')
subdir('voronoi')
subdir('windows')
