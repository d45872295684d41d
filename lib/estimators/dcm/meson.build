sources += files(
  'cem.c',
  'dcm.c',
  'votes.c',
)
