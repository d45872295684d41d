sources += files(
  'caveats.c',
  'methods.c',
  'repeats.c',
  'rings.c',
  'uneven.c',
)

subdir('cells')
subdir('dcm')
subdir('detect')
subdir('hull')
subdir('intensity')
subdir('knn')
subdir('lines')
subdir('mixture')
subdir('segment')
subdir('uniformity')
subdir('voronoi')
