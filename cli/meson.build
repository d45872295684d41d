cli_sources = files(
  'arguments.c',
  'complain.c',
  'degrees.c',
  'field.c',
  'globe.c',
  'help.c',
  'note.c',
  'number.c',
  'predict.c',
  'saved.c',
  'span.c',
  'watch.c',
)

subdir('input')
subdir('output')
subdir('plot')
subdir('process')
subdir('reports')

cli_parts = static_library(
  'cli_parts',
  cli_sources,
  c_args: strict_warnings,
  include_directories: public_headers,
  dependencies: cli_dependencies,
)

program = executable(
  'pointproc',
  'main.c',
  process_sources,
  c_args: [strict_warnings, '-D_GNU_SOURCE'],
  include_directories: public_headers,
  link_with: [cli_parts, libpointproc_objects],
  dependencies: [libm, cc.find_library('dl', required: false)],
  install: true,
)

install_man('pointproc.1')
