example = executable('find_features', 'c/find_features.c', c_args: strict_warnings, dependencies: pointproc_dep)
first_example = executable('first', 'c/first.c', dependencies: pointproc_dep)
