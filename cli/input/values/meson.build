cli_sources += files(
  'angles.c',
  'sample.c',
  'scan.c',
  'times.c',
  'wkt_point.c',
)
