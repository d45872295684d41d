# shellcheck shell=bash disable=SC2154
# The Python package, installed in each way that its users have. Part of ./check, which sets the
# variables. Debian's NumPy and meson-python are for the system's Python, and stand in for an index.

system_python=/usr/bin/python3
offline=(--no-index --no-build-isolation --no-cache-dir --disable-pip-version-check)
unoptimised=(--config-settings setup-args=-Doptimization=0) # which builds several times as fast

# in_environment NAME [ARGUMENTS OF PYTHON]. Nothing but the environment can supply the library.
in_environment() {
    env -u LD_LIBRARY_PATH -u PYTHONPATH "$work/$1/bin/python" -B "${@:2}"
}

# install_and_detect NAME [ARGUMENTS OF PIP INSTALL]
install_and_detect() {
    "$system_python" -m venv --system-site-packages --without-pip "$work/$1"
    in_environment "$1" -m pip install "${offline[@]}" "${@:2}"
    finds_the_fault in_environment "$1" "$unpacked/examples/python/find_faults.py"
    in_environment "$1" - "$(pkg-config --modversion pointproc)" <<'END'
import importlib.metadata, sys, pointproc
assert pointproc.__file__.startswith(sys.prefix), pointproc.__file__
assert pointproc.__version__ == importlib.metadata.version("pointproc") == sys.argv[1]
assert "srcdoc" in pointproc.knn(pointproc.simulate.minefield().points)._repr_html_()
END
}

python_from_the_wheel() {
    "$system_python" -m pip wheel --verbose --no-deps "${offline[@]}" --wheel-dir wheels \
        "$repository" 2>&1 | tee wheel.log
    if grep -iE 'dependency (cairo|geos|jansson|libarchive|cmocka)' wheel.log; then
        fail "The wheel's build looks for the dependencies of the program or the tests"
    fi
    local wheel=(wheels/pointproc-*-py3-none-linux_*.whl)
    "$system_python" -m wheel unpack --dest wheel_files "${wheel[0]}" # which checks its hashes
    grep '^Tag: py3-none-linux_' wheel_files/*/pointproc-*.dist-info/WHEEL
    if find wheel_files -type f | grep -vE '^wheel_files/[^/]+/pointproc(-.*\.dist-info)?/'; then
        fail "The wheel holds more than the package"
    fi
    install_and_detect from_wheel "${wheel[0]}"
}

python_from_the_source_archive() {
    "$system_python" -m build --sdist --no-isolation --outdir archives "$repository"
    install_and_detect from_archive "${unoptimised[@]}" archives/pointproc-*.tar.gz
}

python_from_a_git_url() {
    install_and_detect from_git "${unoptimised[@]}" "git+file://$repository"
}

# The stubs that the build wrote must accept the examples' calls, and refuse wrong ones.
python_is_typed() {
    in_environment from_wheel -m mypy --strict --package pointproc
    in_environment from_wheel -m mypy --strict "$unpacked/examples/python/find_faults.py" \
        "$unpacked/tests/release/use_stubs.py"
    # Dask's constructors and pandas have no types, and Dask's own sources take long to read.
    printf '[mypy]\n[mypy-dask.*,distributed.*,pandas.*]\nfollow_imports = skip\n%s\n' \
        'ignore_missing_imports = True' >without_dask.ini
    in_environment from_wheel -m mypy --strict --config-file without_dask.ini \
        "$unpacked/examples/python/many_fields.py"
}

describe_python_names() {
    in_environment from_archive "$unpacked/tests/release/list_python_names.py" | sort
}

python_names_are_kept() {
    describe_python_names >python.txt
    lines_are_kept python.txt
}
