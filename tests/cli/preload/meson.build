# A sanitizer must be the first library and the only allocator, so there the tests that need these skip.
preloads = []
preload_paths = {}
if get_option('b_sanitize') == 'none' and cc.has_function('__libc_malloc')
  foreach name : ['failing_allocator', 'failing_sync']
    preload = shared_module(name, name + '.c')
    preloads += preload
    preload_paths += {name.to_upper(): preload.full_path()}
  endforeach
endif
