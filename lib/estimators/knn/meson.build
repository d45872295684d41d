sources += files(
  'knn.c',
  'pick.c',
)
