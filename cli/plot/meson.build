cli_sources += files(
  'canvas.c',
  'charts.c',
  'graticule.c',
  'map.c',
  'plot.c',
)
