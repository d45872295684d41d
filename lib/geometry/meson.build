sources += files(
  'projection.c',
  'location_errors.c',
  'unproject.c',
)

subdir('neighbours')
subdir('rounding')
subdir('shapes')
subdir('voronoi')
subdir('windows')
