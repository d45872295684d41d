cli_sources += files(
  'attributes.c',
  'geojson.c',
  'json.c',
  'mesh.c',
  'output.c',
  'parts.c',
  'points.c',
  'raster.c',
  'shapes.c',
)
