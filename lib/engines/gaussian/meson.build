sources += files(
  'density.c',
  'em.c',
  'em_data.c',
  'families.c',
  'gaussian.c',
  'maximise.c',
  'moments.c',
  'pass.c',
  'point_blocks.c',
)
kernel_sources += {'engines/gaussian/kernel.c': ['-ffp-contract=fast']}
