cli_sources += files(
  'csv.c',
  'geojson.c',
  'wkt.c',
)
