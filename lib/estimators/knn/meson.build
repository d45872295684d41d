sources += files(
  'knn.c',
)
