# The build folder gets a whole copy of the package, which the tests import.
package_dir = python.get_install_dir() / 'pointproc'

package = []
foreach name : [
  '__init__.py',
  '_arrays.py',
  '_charts.py',
  '_coordinates.py',
  '_dataset.py',
  '_descriptors.py',
  '_errors.py',
  '_estimator.py',
  '_estimator_base.py',
  '_fields.py',
  '_functions.py',
  '_geojson.py',
  '_inputs.py',
  '_layers.py',
  '_library.py',
  '_methods.py',
  '_page.py',
  '_plot.py',
  '_projection.py',
  '_result.py',
  '_run.py',
  '_shapes.py',
  '_summary.py',
  '_table.py',
  '_tabulate.py',
  '_watch.py',
  '_window.py',
  'simulate.py',
  'py.typed',
]
  package += import('fs').copyfile(name)
  if get_option('python')
    python.install_sources(name, subdir: 'pointproc')
  endif
endforeach

package += custom_target(
  'python_page',
  input: page_sources,
  output: 'page.html',
  command: assemble_page,
  build_by_default: true,
  install: get_option('python'),
  install_dir: package_dir,
)

package += shared_module(
  'pointproc',
  link_whole: libpointproc_objects,
  dependencies: library_dependencies,
  name_suffix: 'so',
  install: get_option('python'),
  install_dir: package_dir,
)

package += custom_target(
  'python_stubs',
  output: ['_methods.pyi', 'simulate.pyi'],
  command: [python, '-B', files('../write_stubs.py'), '@OUTDIR@'],
  depends: package,
  build_by_default: true,
  install: get_option('python'),
  install_dir: package_dir,
)
