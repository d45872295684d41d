cli_sources += files('temporary.c')

# These replace parts of the C library and of the start-up, so only the program itself links them.
process_sources = files('allocator.c', 'startup.c')
