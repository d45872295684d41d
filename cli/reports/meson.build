cli_sources += files(
  'gaussians.c',
  'generic.c',
  'geometry.c',
  'lines.c',
  'parts.c',
  'regions.c',
  'report.c',
  'uniformity.c',
)
