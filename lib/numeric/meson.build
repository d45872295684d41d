sources += files(
  'isa.c',
  'linalg.c',
  'logistic.c',
  'mixing.c',
  'order.c',
  'special.c',
  'tails.c',
)
