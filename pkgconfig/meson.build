# Qhull's static archive has a name and a pkg-config module of its own, so the dependencies are
# listed here and not taken from the shared library.
static_qhull = dependency('qhullstatic_r', required: false).found() ? 'qhullstatic_r' : 'qhull_r'

import('pkgconfig').generate(
  name: 'pointproc',
  description: 'Finds structure in point patterns buried in clutter',
  libraries: ['-L${libdir}', '-lpointproc'],
  libraries_private: ['-lm', '-pthread'],
  requires_private: ['lapacke', 'openblas', static_qhull],
)
