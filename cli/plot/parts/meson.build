cli_sources += files(
  'colouring.c',
  'dots.c',
  'figure.c',
  'ink.c',
  'key.c',
  'plan.c',
  'scene.c',
  'sections.c',
  'slice.c',
  'stereonet.c',
)
