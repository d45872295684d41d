# The command that makes the template, for the program and for the Python package. numbers.js comes
# first, since other files' constants use its own, and main.js last, since it starts the page.
assemble_page = [find_program('python3'), files('assemble.py'), '@OUTPUT@', '@INPUT@']
page_sources = files(
  'page.html',
  'style.css',
  'script/numbers.js',
  'script/axes.js',
  'script/camera.js',
  'script/captions.js',
  'script/colours.js',
  'script/data.js',
  'script/dom.js',
  'script/dots.js',
  'script/explorer.js',
  'script/gestures.js',
  'script/measures.js',
  'script/pen.js',
  'script/scene.js',
  'script/shapes.js',
  'script/table.js',
  'script/tags.js',
  'script/tooltip.js',
  'script/view.js',
  'script/main.js',
)
