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
    'format': files(
      'formats/elyra/table',
      'formats/growclust/events',
      'formats/hypoinverse/hypo71',
      'formats/hypoinverse/summary',
      'formats/isc/events',
      'formats/ndk/events',
      'formats/nonlinloc/events',
      'formats/packing/table.bz2',
      'formats/packing/table.gz',
      'formats/packing/table.xz',
      'formats/packing/table.zip',
      'formats/quakeml/events',
      'formats/rapidstorm/table',
      'formats/scsn/events',
    ),
    'geojson': files('geojson/points', 'geojson/polygons'),
    'note': files('note/depth'),
    'table': files('table/angles', 'table/catalogue', 'table/semicolons', 'table/wkt', 'table/zmap'),
    'value': files('value/angle', 'value/compact', 'value/iso', 'value/point', 'value/words'),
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
