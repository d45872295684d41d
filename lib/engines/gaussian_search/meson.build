sources += files(
  'births.c',
  'fields.c',
  'hierarchy.c',
  'marks.c',
  'moves.c',
  'plan.c',
  'race.c',
  'sample.c',
  'search.c',
  'select.c',
  'start.c',
)
