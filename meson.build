project(
  'pointproc',
  'c',
  version: '1.1.0',
  meson_version: '>=1.0.0',
  default_options: ['c_std=c11', 'optimization=3', 'debug=true', 'warning_level=2', 'default_library=both'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_XOPEN_SOURCE=700',
  cc.get_supported_arguments('-fno-math-errno', '-ffp-contract=off'),
  language: 'c',
)

# Not for tests, whose framework does not pass them.
strict_warnings = cc.get_supported_arguments(
  '-Wpedantic',
  '-Wconversion',
  '-Wshadow',
  '-Wformat=2',
  '-Wundef',
  '-Wvla',
  '-Wcast-qual',
  '-Wstrict-prototypes',
  '-Wmissing-prototypes',
)

libm = cc.find_library('m', required: false)
public_headers = include_directories('include')

subdir('lib')
subdir('page')

# A wheel holds the Python package, with the library inside it, and nothing else.
if get_option('python')
  subdir('bindings/python')
  subdir_done()
endif

install_subdir('include/pointproc', install_dir: get_option('includedir'))
subdir('pkgconfig')

cli_wanted = get_option('cli').disable_auto_if(meson.is_subproject())
cli_dependencies = [
  dependency('cairo', required: cli_wanted, include_type: 'system'),
  dependency('expat', required: cli_wanted, include_type: 'system'),
  dependency('libarchive', required: cli_wanted, include_type: 'system'),
  dependency('yajl', required: cli_wanted, include_type: 'system'),
  dependency('zlib', required: cli_wanted, include_type: 'system'),
  dependency('geos', version: '>=3.11', required: cli_wanted, include_type: 'system'),
]
build_program = true
foreach needed : cli_dependencies
  build_program = build_program and needed.found()
endforeach
if build_program
  subdir('cli')
endif

if not meson.is_subproject()
  subdir('bindings/python')
  subdir('examples')
  subdir('tests')
  subdir('bench')
endif
