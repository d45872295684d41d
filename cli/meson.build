cli_parts = static_library(
  'cli_parts',
  files(
    'arguments.c',
    'columns.c',
    'complain.c',
    'csv.c',
    'field.c',
    'help.c',
    'json.c',
    'load.c',
    'number.c',
    'output.c',
    'points.c',
    'report.c',
    'span.c',
    'table.c',
    'watch.c',
    'window.c',
    'wkt.c',
  ),
  c_args: strict_warnings,
  include_directories: public_headers,
)

program = executable(
  'pointproc',
  'main.c',
  c_args: strict_warnings,
  include_directories: public_headers,
  link_with: [cli_parts, libpointproc_objects],
  dependencies: libm,
  install: true,
)
