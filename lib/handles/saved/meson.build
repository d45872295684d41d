sources += files(
  'checksum.c',
  'read.c',
  'write.c',
)
