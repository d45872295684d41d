cli_sources += files(
  'canvas.c',
  'charts.c',
  'graticule.c',
  'label.c',
  'map.c',
  'plot.c',
)
