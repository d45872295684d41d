import('pkgconfig').generate(
  libpointproc,
  name: 'pointproc',
  description: 'Finds structure in point patterns buried in clutter',
)
