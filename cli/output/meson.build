cli_sources += files(
  'geojson.c',
  'json.c',
  'output.c',
  'points.c',
  'raster.c',
  'shapes.c',
)
