calls = declare_dependency(
  link_with: static_library('calls', 'calls.c', 'outcome.c', 'process.c', dependencies: support),
  dependencies: support,
)

wrapped = []
foreach name : ['calloc', 'malloc', 'free', 'fmemopen', 'pthread_create', 'pthread_mutex_init', 'pthread_cond_init']
  wrapped += '-Wl,--wrap=' + name
endforeach
shortage = declare_dependency(sources: files('shortage.c'), link_args: wrapped)

embedding_tests = {
  'test_arguments': [],
  'test_cancellation': [],
  'test_degenerate': [],
  'test_host': [],
  'test_options': [shortage],
  'test_shortage': [shortage],
  'test_threads': [],
}
# A sanitizer reserves terabytes of address space.
if get_option('b_sanitize') == 'none'
  embedding_tests += {'test_address_space': []}
endif

foreach name, extras : embedding_tests
  test(
    'embedding/' + name,
    executable(name, name + '.c', dependencies: [calls, extras]),
    suite: name == 'test_threads' ? ['threads'] : [],
    # With threads, OpenBLAS takes its buffers as it loads, and a limit would come too late.
    env: name == 'test_address_space' ? {'OPENBLAS_NUM_THREADS': '1'} : {},
    timeout: 300,
  )
endforeach
