cli_sources += files(
  'axes.c',
  'canvas.c',
  'charts.c',
  'colour.c',
  'evidence.c',
  'graticule.c',
  'label.c',
  'map.c',
  'plot.c',
)

subdir('page')
subdir('parts')
