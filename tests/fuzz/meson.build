# Each target with its seeds. Without libFuzzer it only replays them.
fixtures = []
foreach method : [
  'cells',
  'dcm',
  'hull',
  'intensity',
  'knn',
  'lines',
  'mixture',
  'segment',
  'uniformity',
  'voronoi',
]
  fixtures += files('../saved/version-1' / method + '.ppr')
endforeach

fuzz_targets = {'saved': fixtures}
if build_program
  fuzz_targets += {
    'geojson': files('geojson/points', 'geojson/polygons'),
    'table': files('table/catalogue', 'table/semicolons', 'table/zmap'),
    'window': files('window/parts', 'window/vertices'),
  }
endif

foreach name, seeds : fuzz_targets
  target = executable(
    'fuzz_' + name,
    'fuzz_' + name + '.c',
    get_option('fuzz') ? [] : 'replay.c',
    include_directories: include_directories('../../cli'),
    link_with: build_program ? cli_parts : [],
    link_args: get_option('fuzz') ? ['-fsanitize=fuzzer'] : [],
    dependencies: pointproc_internals,
  )
  test('fuzz/' + name, target, args: seeds)
endforeach
