sources += files(
  'dataset.c',
  'fit.c',
  'method.c',
  'model.c',
  'predict.c',
  'result.c',
  'result_access.c',
  'result_check.c',
  'window.c',
)

subdir('saved')
