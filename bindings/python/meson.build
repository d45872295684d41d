# For a wheel, meson-python says which Python to use. The tests use the system's, since Debian's
# NumPy is for that one. A library under the sanitizers cannot be loaded into Python.
if get_option('python')
  python = import('python').find_installation(pure: false, modules: ['numpy'])
elif get_option('tests').allowed() and get_option('b_sanitize') == 'none'
  python = import('python').find_installation('/usr/bin/python3', modules: ['numpy'], required: false)
else
  subdir_done()
endif

if python.found()
  subdir('pointproc')
  package_path = meson.current_build_dir()
endif
