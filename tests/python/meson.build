python_environment = {'PYTHONPATH': package_path, 'OPENBLAS_NUM_THREADS': '1'}
if build_program
  python_environment += {'POINTPROC': program.full_path()}
endif

foreach name : ['test_calls', 'test_dask', 'test_estimator', 'test_inputs', 'test_manual', 'test_page', 'test_program', 'test_results']
  test(
    'python/' + name,
    python,
    args: ['-B', files(name + '.py'), '-v'],
    env: python_environment,
    depends: [package, build_program ? [program] : []],
    suite: 'python',
    timeout: 300,
  )
endforeach

run_target('python-docs', command: [python, '-B', files('test_manual.py'), '--write'], env: python_environment, depends: package)

time_fit = executable('time_fit', 'time_fit.c', dependencies: pointproc_dep)
run_target('python-overhead', command: [python, '-B', files('time_overhead.py'), time_fit], env: python_environment, depends: package)
