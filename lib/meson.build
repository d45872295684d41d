sources = files(
  'core/arena.c',
  'core/dataset.c',
  'core/error.c',
  'core/fit.c',
  'core/job.c',
  'core/method.c',
  'core/model.c',
  'core/names.c',
  'core/pool.c',
  'core/predict.c',
  'core/random.c',
  'core/result.c',
  'core/result_access.c',
  'core/version.c',
  'numeric/isa.c',
  'numeric/linalg.c',
  'numeric/order.c',
  'numeric/special.c',
  'geometry/coincident.c',
  'geometry/extent.c',
  'geometry/hull.c',
  'geometry/kdtree.c',
  'geometry/nearest.c',
  'geometry/window.c',
  'geometry/window_box.c',
  'geometry/window_hull.c',
  'estimators/caveats.c',
  'estimators/methods.c',
  'estimators/knn/balls.c',
  'estimators/knn/knn.c',
  'estimators/knn/pick.c',
  'estimators/knn/rates.c',
  'estimators/mixture/births.c',
  'estimators/mixture/cloud.c',
  'estimators/mixture/density.c',
  'estimators/mixture/em.c',
  'estimators/mixture/hierarchy.c',
  'estimators/mixture/mixture.c',
  'estimators/mixture/moments.c',
  'estimators/mixture/moves.c',
  'estimators/mixture/pass.c',
  'estimators/mixture/predict.c',
  'estimators/mixture/race.c',
  'estimators/mixture/report.c',
  'estimators/mixture/search.c',
)

# Built once for each instruction set; see numeric/isa.h.
kernel_sources = files('estimators/mixture/kernel.c')

instruction_sets = {'baseline': []}
library_args = ['-DPP_VERSION_STRING="@0@"'.format(meson.project_version())]
if host_machine.cpu_family() == 'x86_64' and cc.has_argument('-mavx512dq')
  library_args += '-DPP_HAVE_X86_KERNELS'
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
  kernels += static_library(
    'kernels_' + name,
    kernel_sources,
    c_args: [library_args, strict_warnings, flags, '-ffp-contract=fast'],
    include_directories: private_headers,
    gnu_symbol_visibility: 'hidden',
    pic: true,
  )
endforeach

libpointproc = library(
  'pointproc',
  sources,
  c_args: [library_args, strict_warnings],
  include_directories: private_headers,
  dependencies: library_dependencies,
  link_whole: kernels,
  gnu_symbol_visibility: 'hidden',
  version: '1.0.0',
  soversion: '1',
  install: true,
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
