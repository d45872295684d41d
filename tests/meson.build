cmocka = dependency('cmocka', required: get_option('tests'))
if not cmocka.found()
  subdir_done()
endif

support = declare_dependency(
  link_with: static_library('support', 'support.c', dependencies: [cmocka, pointproc_internals]),
  compile_args: get_option('b_sanitize') == 'none' ? [] : ['-DSANITIZED=1'],
  include_directories: include_directories('.'),
  dependencies: [cmocka, pointproc_internals],
)

foreach name : [
  'runtime/test_runtime',
  'handles/test_handles',
  'handles/test_mistakes',
  'handles/test_roles',
  'numeric/test_numeric',
  'numeric/test_tails',
  'geometry/test_extent',
  'geometry/test_kdtree',
  'geometry/test_neighbours',
  'geometry/test_overlap',
  'geometry/test_projection',
  'geometry/test_remote',
  'geometry/test_rounding',
  'geometry/test_strip',
  'geometry/test_dynamic_voronoi',
  'geometry/test_window',
  'saved/test_saved',
  'simulate/test_processes',
  'estimators/test_cells',
  'estimators/test_dcm',
  'estimators/test_detect',
  'estimators/test_detect_curves',
  'estimators/test_detect_pieces',
  'estimators/test_detect_sheets',
  'estimators/test_hull',
  'estimators/test_segment',
  'estimators/test_uneven',
  'estimators/test_uniformity',
  'estimators/test_voronoi',
  'estimators/test_knn',
  'estimators/test_lines',
  'estimators/test_lines_grid',
  'estimators/test_mixture',
  'estimators/test_mixture_evidence',
  'estimators/test_mixture_families',
  'engines/test_gaussian_pass',
]
  test(name, executable(name.underscorify(), name + '.c', dependencies: support), timeout: 300)
endforeach

# These only repeat, many times over, calls that other tests make, so ./run sanitize leaves them out.
foreach name : ['engines/test_sampler', 'estimators/test_detectors', 'estimators/test_uniformity_size']
  test(name, executable(name.underscorify(), name + '.c', dependencies: support), suite: 'statistics', timeout: 300)
endforeach

subdir('embedding')

skipping = executable('skipping', 'skipping.c', dependencies: support)
test(
  'summary',
  find_program('python3'),
  args: ['-B', files('test_summary.py')],
  env: {'SKIPPING_PROGRAM': skipping.full_path()},
  depends: skipping,
)

test('example', example)
test('first_example', first_example)
test('spelling', find_program('python3'), args: ['-B', files('handles/test_spelling.py')])
test('bindings', find_program('python3'), args: ['-B', files('test_bindings.py')])
test('layers', find_program('python3'), args: ['-B', files('test_layers.py')])

if build_program
  foreach name : ['cli/test_errors', 'cli/test_new_method', 'cli/test_number']
    test(
      name,
      executable(
        name.underscorify(),
        name + '.c',
        include_directories: include_directories('../cli'),
        link_with: cli_parts,
        dependencies: support,
      ),
    )
  endforeach
  subdir('cli/preload')
  # Debian's GDAL and meshio are for the system's Python, which may not be first on the path.
  system_python = find_program('/usr/bin/python3', 'python3')
  foreach name : [
    'cli/test_depth',
    'cli/test_formats',
    'cli/test_gis',
    'cli/test_globe',
    'cli/test_methods',
    'cli/test_outputs',
    'cli/test_packing',
    'cli/test_page_data',
    'cli/test_parts',
    'cli/test_pictures',
    'cli/test_process',
    'cli/test_program',
    'cli/test_reading',
    'cli/test_rounding',
    'cli/test_saved',
    'cli/test_shortage',
    'cli/test_times',
    'cli/test_values',
    'cli/test_windows',
  ]
    test(
      name,
      system_python,
      args: ['-B', files(name + '.py'), '-v'], # so that summary.py can name skipped cases
      env: {'POINTPROC': program.full_path()} + preload_paths,
      depends: [program, preloads],
      timeout: 300,
    )
  endforeach

  test(
    'cli/test_page',
    system_python,
    args: ['-B', files('cli/test_page.py'), '-v'],
    env: {'POINTPROC': program.full_path()},
    depends: program,
    suite: 'browser',
    timeout: 300,
  )

  run_target(
    'page-frames',
    command: [system_python, '-B', files('cli/time_page.py')],
    env: {'POINTPROC': program.full_path()},
    depends: program,
  )

  tables = executable('docs_tables', 'docs/tables.c', dependencies: pointproc_dep)
  pages = [find_program('python3'), '-B', files('docs/pages.py')]
  programs = {'POINTPROC': program.full_path(), 'POINTPROC_TABLES': tables.full_path()}
  test('docs', pages[0], args: [pages[1], pages[2]], env: programs, depends: [program, tables], suite: 'manual', timeout: 300)
  run_target('docs', command: [pages, '--write'], env: programs, depends: [program, tables])
endif

if is_variable('package_path')
  subdir('python')
endif

subdir('fuzz')
