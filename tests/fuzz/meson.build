# Each target has its seeds in the folder of its name. Without libFuzzer it only replays them.
fuzz_targets = {}
if build_program
  fuzz_targets += {
    'geojson': ['points', 'polygons'],
    'table': ['catalogue', 'semicolons', 'zmap'],
    'window': ['parts', 'vertices'],
  }
endif

foreach name, seeds : fuzz_targets
  target = executable(
    'fuzz_' + name,
    'fuzz_' + name + '.c',
    get_option('fuzz') ? [] : 'replay.c',
    include_directories: include_directories('../../cli'),
    link_with: cli_parts,
    link_args: get_option('fuzz') ? ['-fsanitize=fuzzer'] : [],
    dependencies: pointproc_internals,
  )
  paths = []
  foreach seed : seeds
    paths += files(name / seed)
  endforeach
  test('fuzz/' + name, target, args: paths)
endforeach
