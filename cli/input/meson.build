cli_sources += files(
  'buffer.c',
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
  'rows.c',
  'table.c',
  'text.c',
  'time_columns.c',
  'units.c',
  'vertical.c',
  'window.c',
)

subdir('formats')
subdir('packing')
subdir('values')
