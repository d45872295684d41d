cli_sources += files(
  'choice.c',
  'columns.c',
  'error_columns.c',
  'errors.c',
  'layout.c',
  'load.c',
  'loaded.c',
  'names.c',
  'quantity.c',
  'rings.c',
  'table.c',
  'text.c',
  'times.c',
  'units.c',
  'vertical.c',
  'window.c',
)

subdir('formats')
