cli_sources += files(
  'gaussians.c',
  'geometry.c',
  'lines.c',
  'parts.c',
  'regions.c',
  'report.c',
  'uniformity.c',
)
