sources += files(
  'births.c',
  'fields.c',
  'hierarchy.c',
  'marks.c',
  'moves.c',
  'plan.c',
  'sample.c',
  'search.c',
  'select.c',
  'starts.c',
  'user_start.c',
)
