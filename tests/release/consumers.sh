# shellcheck shell=bash disable=SC2154
# Programs built as a user would build them. Part of ./check, which sets the variables.

# The hosts below reach the bindings by their paths in 1.0.0, which are links under examples/.
examples=$unpacked/examples
bindings=$unpacked/bindings

# Each find_features hides a band from about (20, 20) to (80, 80), and must report it and nothing else.
finds_the_band() {
    "$@" | tee answer
    tr -c '0-9.\n-' ' ' <answer | awk '
        function near(found, truth) { return found > truth - 5 && found < truth + 5 }
        { right = NF == 4 && near($1, 20) && near($2, 20) && near($3, 80) && near($4, 80) }
        END { exit !(NR == 1 && right) }' || fail "$1 gave the wrong answer"
}

# Each find_faults hides a sheet about -117.75, 35.75 and 7.5 km, with a strike of 90 and a dip of 60.
finds_the_fault() {
    "$@" | tee answer
    grep -q '^a sheet ' answer || fail "$1 found no sheet"
    tr -c '0-9.\n-' ' ' <answer | awk '
        function near(found, truth, slack) { return found > truth - slack && found < truth + slack }
        NR == 1 { right = near($1, -117.75, 0.03) && near($2, 35.75, 0.02) && near($3, 7.5, 1) &&
                          near($4, 90, 2) && near($5, 60, 2) }
        END { exit !right }' || fail "$1 gave the wrong answer"
}

needs_the_shared_library() {
    [[ $(readelf --dynamic "$1") == *'[libpointproc.so.1]'* ]]
}

c_shared() {
    pkg_config_flags --cflags --libs
    cc -std=c99 "${strict[@]}" "$examples/c/find_features.c" "${flags[@]}" -o c_shared
    needs_the_shared_library c_shared || fail "It was not linked with libpointproc.so.1"
    finds_the_band ./c_shared
}

c_static() {
    pkg_config_flags --static --cflags --libs
    cc -std=c99 "${strict[@]}" -static "$unpacked/tests/release/use_dependencies.c" "${flags[@]}" \
        -o c_static
    ./c_static
}

cpp_wrappers() {
    pkg_config_flags --cflags --libs
    c++ -std=c++17 "${strict[@]}" -I "$bindings/cpp" "$unpacked/tests/release/test_wrappers.cpp" \
        "${flags[@]}" -o test_wrappers
    ./test_wrappers
}

cpp_and_scripts_are_tidy() {
    cd "$unpacked" || exit
    shellcheck --external-sources tests/release/check tests/release/*.sh
    clang-format --dry-run --Werror bindings/cpp/*.hpp
    clang-tidy --quiet --header-filter='pointproc\w*\.hpp' examples/cpp/find_faults.cpp -- \
        -std=c++17 -I "$prefix/include" -I bindings/cpp -include pointproc_methods.hpp
}

cmake_project() {
    PKG_CONFIG_PATH='' cmake -G Ninja -S "$examples/cpp" -B cmake -DCMAKE_PREFIX_PATH="$prefix" \
        -DCMAKE_CXX_FLAGS="${strict[*]}"
    cmake --build cmake
    finds_the_band env -u LD_LIBRARY_PATH cmake/find_features
    finds_the_fault env -u LD_LIBRARY_PATH cmake/find_faults
}

meson_subproject() {
    mkdir -p host/subprojects
    cp "$unpacked/tests/release/host/meson.build" "$unpacked/tests/release/use_dependencies.c" host
    printf '%s\n' '[wrap-git]' "url = file://$repository" 'revision = HEAD' \
        '[provide]' 'dependency_names = pointproc' >host/subprojects/pointproc.wrap
    meson setup -Doptimization=0 -Ddebug=false --force-fallback-for pointproc host/build host
    if meson introspect --dependencies host/build | grep -E 'cairo|expat|geos|libarchive|yajl'; then
        fail "The subproject uses the program's dependencies unasked"
    fi
    ninja -C host/build
    [ ! -e host/build/subprojects/pointproc/cli ] || fail "The subproject built the program unasked"
    ! needs_the_shared_library host/build/host || fail "The subproject was not linked statically"
    host/build/host
}

rust_package() {
    export CARGO_TARGET_DIR=$work/cargo CARGO_NET_OFFLINE=true CARGO_INCREMENTAL=0
    cd "$bindings/rust" || exit
    cargo fmt --check
    cargo clippy --locked --all-targets -- -D warnings
    cargo test --locked
    (cd "$work" && finds_the_fault cargo run --manifest-path "$bindings/rust/Cargo.toml" \
        --example find_faults)
    mkdir -p "$work/rust_host/src"
    cp examples/find_features.rs "$work/rust_host/src/main.rs"
    cd "$work/rust_host" || exit
    printf '%s\n' '[package]' 'name = "host"' 'version = "0.0.0"' 'edition = "2021"' \
        '[dependencies]' "pointproc = { path = '$examples/rust' }" >Cargo.toml
    finds_the_band cargo run
}

go_package() {
    export GOCACHE=$work/go/cache GOPATH=$work/go GOPROXY=off GOFLAGS=-buildvcs=false
    cd "$bindings/go" || exit
    gofmt -d . | diff /dev/null -
    go vet ./...
    go test ./...
    go build -o "$work/go_faults" ./cmd/find_faults
    (cd "$work" && finds_the_fault ./go_faults)
    mkdir "$work/go_host"
    cp cmd/find_features/main.go "$work/go_host"
    cd "$work/go_host" || exit
    go mod init host
    go mod edit -require pointproc@v0.0.0 -replace "pointproc=$examples/go"
    finds_the_band go run .
}

program_finds_the_band() {
    local program=(env -u LD_LIBRARY_PATH "$1/bin/pointproc")
    "${program[@]}" simulate minefield --window box:0,100,0,100 --n 1000 --angle 45 --length 0.85 \
        --width 0.04 --contrast 12 | "${program[@]}" mixture - --max-features 1 --json |
        python3 -c 'import json, sys; print(*json.load(sys.stdin)["segments"], sep="\n")'
}

# Last, since it takes the prefix away.
program_runs_when_moved() {
    finds_the_band program_finds_the_band "$prefix"
    mv "$prefix" "$work/another prefix"
    finds_the_band program_finds_the_band "$work/another prefix"
}
