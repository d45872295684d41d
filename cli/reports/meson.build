cli_sources += files(
  'detect.c',
  'detect_parts.c',
  'gaussians.c',
  'generic.c',
  'geometry.c',
  'lines.c',
  'parts.c',
  'regions.c',
  'report.c',
  'uniformity.c',
)
