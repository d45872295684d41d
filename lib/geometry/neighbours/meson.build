sources += files(
  'coincident.c',
  'graph.c',
  'kdtree.c',
  'nearest.c',
  'neighbours.c',
  'spanning_tree.c',
  'strip.c',
)
kernel_sources += {'geometry/neighbours/leaf_search.c': []}
