foreach name : ['time_geometry', 'time_pass', 'time_strips']
  executable(name, name + '.c', dependencies: pointproc_internals, build_by_default: get_option('bench'))
endforeach

if get_option('bench')
  add_languages('cpp', native: false)
  executable('time_nanoflann', 'time_nanoflann.cpp')
endif
