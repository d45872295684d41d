example = executable('find_features', 'c/find_features.c', c_args: strict_warnings, dependencies: pointproc_dep)
