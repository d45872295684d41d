sources += files(
  'closer_site.c',
  'dynamic_voronoi.c',
  'dynamic_voronoi_build.c',
  'outline.c',
  'qhull_block.c',
  'tessellation.c',
  'tile_points.c',
)
kernel_sources += {'geometry/voronoi/nearest_site.c': []}
