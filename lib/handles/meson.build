sources += files(
  'dataset.c',
  'fit.c',
  'method.c',
  'mistakes.c',
  'model.c',
  'predict.c',
  'result.c',
  'result_access.c',
  'result_check.c',
  'shape.c',
  'window.c',
)

subdir('saved')
