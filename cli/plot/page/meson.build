cli_sources += files(
  'groups.c',
  'page.c',
  'points.c',
  'text.c',
)

cli_sources += custom_target(
  'page_template',
  input: page_sources,
  output: 'template.c',
  command: assemble_page,
)
