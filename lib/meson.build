sources = files(
  'core/arena.c',
  'core/dataset.c',
  'core/error.c',
  'core/fit.c',
  'core/job.c',
  'core/list.c',
  'core/method.c',
  'core/model.c',
  'core/names.c',
  'core/pool.c',
  'core/predict.c',
  'core/random.c',
  'core/result.c',
  'core/result_check.c',
  'core/result_access.c',
  'core/version.c',
  'core/window.c',
  'numeric/isa.c',
  'numeric/linalg.c',
  'numeric/logistic.c',
  'numeric/mixing.c',
  'numeric/order.c',
  'numeric/special.c',
  'numeric/tails.c',
  'geometry/cell.c',
  'geometry/coincident.c',
  'geometry/convex.c',
  'geometry/enclosing.c',
  'geometry/extent.c',
  'geometry/graph.c',
  'geometry/herd.c',
  'geometry/hull.c',
  'geometry/intruder.c',
  'geometry/kdtree.c',
  'geometry/nearest.c',
  'geometry/neighbours.c',
  'geometry/outline.c',
  'geometry/overlap.c',
  'geometry/polygon.c',
  'geometry/polytope.c',
  'geometry/projection.c',
  'geometry/qhull.c',
  'geometry/resolution.c',
  'geometry/shapes.c',
  'geometry/simplex.c',
  'geometry/spanning_tree.c',
  'geometry/strip.c',
  'geometry/sweep.c',
  'geometry/tessellation.c',
  'geometry/tile.c',
  'geometry/tiling.c',
  'geometry/tiling_build.c',
  'geometry/window.c',
  'geometry/window_box.c',
  'geometry/window_hull.c',
  'geometry/window_polygon.c',
  'geometry/window_record.c',
  'geometry/window_round.c',
  'saved/checksum.c',
  'saved/read.c',
  'saved/write.c',
  'simulate/draw.c',
  'simulate/inhibition.c',
  'simulate/line.c',
  'simulate/neyman_scott.c',
  'simulate/poisson.c',
  'simulate/processes.c',
  'simulate/regions.c',
  'estimators/caveats.c',
  'estimators/methods.c',
  'estimators/rings.c',
  'estimators/cells/cells.c',
  'estimators/cells/map.c',
  'estimators/cells/region.c',
  'estimators/dcm/cem.c',
  'estimators/dcm/dcm.c',
  'estimators/dcm/votes.c',
  'estimators/hull/hull.c',
  'estimators/intensity/intensity.c',
  'estimators/knn/balls.c',
  'estimators/knn/knn.c',
  'estimators/knn/pick.c',
  'estimators/knn/rates.c',
  'estimators/lines/adaptive.c',
  'estimators/lines/grid.c',
  'estimators/lines/judge.c',
  'estimators/lines/lines.c',
  'estimators/lines/motion.c',
  'estimators/lines/plane.c',
  'estimators/lines/propose.c',
  'estimators/lines/refine.c',
  'estimators/lines/report.c',
  'estimators/lines/rounding.c',
  'estimators/mixture/births.c',
  'estimators/mixture/bootstrap.c',
  'estimators/mixture/chains.c',
  'estimators/mixture/cloud.c',
  'estimators/mixture/clouds.c',
  'estimators/mixture/density.c',
  'estimators/mixture/em.c',
  'estimators/mixture/families.c',
  'estimators/mixture/gaussians.c',
  'estimators/mixture/hierarchy.c',
  'estimators/mixture/marks.c',
  'estimators/mixture/mixture.c',
  'estimators/mixture/moments.c',
  'estimators/mixture/moves.c',
  'estimators/mixture/pass.c',
  'estimators/mixture/plan.c',
  'estimators/mixture/predict.c',
  'estimators/mixture/race.c',
  'estimators/mixture/report.c',
  'estimators/mixture/sample.c',
  'estimators/mixture/search.c',
  'estimators/mixture/select.c',
  'estimators/mixture/sharpen.c',
  'estimators/mixture/start.c',
  'estimators/segment/classes.c',
  'estimators/segment/features.c',
  'estimators/segment/segment.c',
  'estimators/tiles/chain.c',
  'estimators/tiles/map.c',
  'estimators/tiles/sampler.c',
  'estimators/tiles/tiles.c',
  'estimators/uniformity/chords.c',
  'estimators/uniformity/columns.c',
  'estimators/uniformity/combined.c',
  'estimators/uniformity/domain.c',
  'estimators/uniformity/heuristic.c',
  'estimators/uniformity/holes.c',
  'estimators/uniformity/joins.c',
  'estimators/uniformity/mst.c',
  'estimators/uniformity/nearest.c',
  'estimators/uniformity/null.c',
  'estimators/uniformity/pairs.c',
  'estimators/uniformity/parts.c',
  'estimators/uniformity/quadrat.c',
  'estimators/uniformity/sequence.c',
  'estimators/uniformity/two_sample.c',
  'estimators/uniformity/uniformity.c',
  'estimators/uniformity/valleys.c',
  'estimators/uniformity/volume.c',
  'estimators/uniformity/windowless.c',
  'estimators/voronoi/voronoi.c',
)

# Built once for each instruction set; see numeric/isa.h. Distances are not contracted into fused
# multiply-adds, so that neighbours are the same on every processor.
kernel_sources = {
  'estimators/mixture/kernel.c': ['-ffp-contract=fast'],
  'geometry/leaf_search.c': [],
  'geometry/rivals.c': [],
}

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
