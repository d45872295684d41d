sources = []

# Each of these is built once for each instruction set, with its own flags; see numeric/isa.h.
# Distances are not contracted into fused multiply-adds, so that neighbours are the same on every
# processor.
kernel_sources = {}

subdir('runtime')
subdir('handles')
subdir('numeric')
subdir('geometry')
subdir('simulate')
subdir('engines')
subdir('estimators')

instruction_sets = {'baseline': []}
library_args = ['-DPP_VERSION_STRING="@0@"'.format(meson.project_version())]
if host_machine.cpu_family() == 'x86_64' and cc.has_argument('-mavx512dq')
  library_args += ['-DPP_HAVE_X86_KERNELS', '-DPP_USE_AVX512=@0@'.format(get_option('avx512').to_int())]
  instruction_sets += {
    'avx2': ['-DPP_BUILDING_AVX2', '-mavx2', '-mfma'],
    'avx512': ['-DPP_BUILDING_AVX512', '-mavx512f', '-mavx512dq', '-mfma'],
  }
endif

private_headers = [public_headers, include_directories('.')]
library_dependencies = [
  dependency('lapacke'),
  dependency('openblas'),
  dependency('qhull_r'),
  dependency('threads'),
  libm,
]

kernels = []
foreach name, flags : instruction_sets
  foreach source, own_flags : kernel_sources
    kernels += static_library(
      source.underscorify() + '_' + name,
      source,
      c_args: [library_args, strict_warnings, flags, own_flags],
      include_directories: private_headers,
      gnu_symbol_visibility: 'hidden',
      pic: true,
    )
  endforeach
endforeach

# Only ELF has symbol versions. Elsewhere hidden visibility alone limits the exports.
version_script = meson.current_source_dir() / 'pointproc.map'
is_elf = host_machine.system() not in ['darwin', 'windows', 'cygwin']

libpointproc = library(
  'pointproc',
  sources,
  c_args: [library_args, strict_warnings],
  include_directories: private_headers,
  dependencies: library_dependencies,
  link_whole: kernels,
  link_args: is_elf ? ['-Wl,--version-script=' + version_script] : [],
  link_depends: version_script,
  gnu_symbol_visibility: 'hidden',
  version: meson.project_version(),
  soversion: '1',
  install: not get_option('python'),
)

pointproc_dep = declare_dependency(link_with: libpointproc, include_directories: public_headers)
meson.override_dependency('pointproc', pointproc_dep)

# The library's objects, linked in directly. Tests reach hidden symbols this way, and the program
# runs from any prefix.
libpointproc_objects = static_library(
  'pointproc_objects',
  objects: libpointproc.extract_all_objects(recursive: false),
  link_whole: kernels,
  dependencies: library_dependencies,
)
pointproc_internals = declare_dependency(
  link_with: libpointproc_objects,
  include_directories: private_headers,
  compile_args: library_args,
  dependencies: library_dependencies,
)
