cli_sources += files(
  'bytes.c',
  'foreign.c',
  'unpack.c',
)
