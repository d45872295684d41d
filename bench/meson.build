foreach name : ['time_geometry', 'time_limits', 'time_pass', 'time_strips']
  executable(name, name + '.c', dependencies: pointproc_internals, build_by_default: get_option('bench'))
endforeach

wrapped = []
foreach name : ['pp_job_check', 'pp_job_for', 'pp_job_is_cancelled', 'pp_job_should_wrap_up']
  wrapped += '-Wl,--wrap=' + name
endforeach
executable(
  'time_cancellation',
  'time_cancellation.c',
  dependencies: pointproc_internals,
  link_args: wrapped,
  build_by_default: get_option('bench'),
)

if get_option('bench')
  add_languages('cpp', native: false)
  executable('time_nanoflann', 'time_nanoflann.cpp')
endif
