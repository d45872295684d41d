project('host', 'c')

executable('host', 'use_dependencies.c', dependencies: dependency('pointproc', static: true))
