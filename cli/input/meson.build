cli_sources += files(
  'choice.c',
  'columns.c',
  'layout.c',
  'load.c',
  'loaded.c',
  'names.c',
  'quantity.c',
  'rings.c',
  'table.c',
  'text.c',
  'times.c',
  'window.c',
)

subdir('formats')
