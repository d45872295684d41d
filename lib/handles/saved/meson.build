sources += files(
  'checksum.c',
  'defaults.c',
  'read.c',
  'write.c',
)
