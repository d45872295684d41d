sources += files(
  'bootstrap.c',
  'chains.c',
  'mixture.c',
  'predict.c',
  'report.c',
  'sharpen.c',
)
