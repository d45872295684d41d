executable('time_geometry', 'time_geometry.c', dependencies: pointproc_internals, build_by_default: get_option('bench'))

if get_option('bench')
  add_languages('cpp', native: false)
  executable('time_nanoflann', 'time_nanoflann.cpp')
endif
