# shellcheck shell=bash disable=SC2154
# The checks of the installed interface. Part of ./check, which sets the variables.

baselines=$here/baseline
shared_library=$prefix/lib/libpointproc.so.1

preprocess() {
    cc -E -P -I "$prefix/include" -include pointproc/pointproc.h -x c "$@" -
}

versions_agree() {
    local by_meson by_macros
    by_meson=$(pkg-config --modversion pointproc)
    by_macros=$(echo PP_VERSION_MAJOR PP_VERSION_MINOR PP_VERSION_PATCH | preprocess | tail -n 1)
    [ "${by_macros// /.}" = "$by_meson" ] ||
        fail "meson.build has version $by_meson, but base.h has ${by_macros// /.}"
}

exports_are_the_declared_functions() {
    preprocess </dev/null | grep -oP '\bpp_\w+(?=\()' | sort -u >declared
    nm --dynamic --defined-only "$shared_library" |
        awk '$2 != "A" { sub(/@@POINTPROC_[0-9.]+$/, " versioned", $3); print $3 }' | sort >exported
    sed 's/$/ versioned/' declared | diff - exported ||
        fail "The headers (<) and the library (>) differ: see lib/pointproc.map"
}

archive_has_only_prefixed_symbols() {
    nm --extern-only --defined-only --format=just-symbols "$prefix/lib/libpointproc.a" >archived
    grep -qx pp_version archived || fail "The archive lacks pp_version"
    if grep -v '^pp_' archived; then
        fail "These could clash with a host's symbols: make them static, or prefix them with pp_"
    fi
}

# abidw tells public types from private ones by the base name of their file, and private headers
# share names with public ones. So it is given only the headers that define a struct.
describe_abi() (
    cd "$prefix/include/pointproc" || exit
    local header public=()
    while read -r header; do
        public+=(--header-file "$header")
    done < <(grep -lE '\bstruct\b.*\{' -- *.h)
    abidw "${public[@]}" --drop-private-types --exported-interfaces-only --drop-undefined-syms \
        --no-corpus-path --no-comp-dir-path --no-show-locs --short-locs --no-elf-needed \
        --no-architecture --no-parameter-names --type-id-style hash "$shared_library"
)

describe_macros() {
    preprocess -dM </dev/null | sed -n 's/^#define PP_/PP_/p' |
        sed -E 's/^(PP_API|PP_VERSION_(MINOR|PATCH)) .*/\1/' | sort
}

describe_names() {
    pkg_config_flags --cflags --libs
    cc -std=c99 "${strict[@]}" "$unpacked/tests/release/list_names.c" "${flags[@]}" -o list_names
    ./list_names | sort
}

record_the_baselines() {
    describe_abi >abi.xml
    describe_macros >macros.txt
    describe_names >names.txt
    describe_python_names >python.txt
    cp abi.xml macros.txt names.txt python.txt "$baselines"
}

# Any report fails, not only what abidiff calls incompatible, which a changed struct is not.
abi_is_kept() {
    describe_abi >abi.xml
    grep -q "<class-decl name='pp_error' size-in-bits" abi.xml ||
        fail "abidw found no layout of pp_error, so it would compare only names"
    [ "$(grep -c '<elf-symbol ' abi.xml)" = "$(grep -c 'elf-symbol-id=' abi.xml)" ] ||
        fail "abidw found no signature for some symbol, so it would compare only its name"
    abidiff --no-default-suppression --harmless --no-added-syms "$baselines/abi.xml" abi.xml ||
        fail "Programs built against an earlier release would break"
    abidiff --no-default-suppression "$baselines/abi.xml" abi.xml >>additions || true
}

lines_are_kept() {
    local lost
    lost=$(comm -23 "$baselines/$1" "$1")
    [ -z "$lost" ] || fail "Removed or changed since an earlier release:" "$lost"
    comm -13 "$baselines/$1" "$1" >>additions
}

macros_are_kept() {
    describe_macros >macros.txt
    lines_are_kept macros.txt
}

names_are_kept() {
    describe_names >names.txt
    lines_are_kept names.txt
}

headers_stand_alone() {
    local header compiler
    for header in "$prefix"/include/pointproc/*.h; do
        # Twice, to try the include guard.
        printf '#include <pointproc/%s>\n' "${header##*/}" "${header##*/}" >alone
        for compiler in 'cc -x c -std=c99' 'cc -x c -std=c11' 'c++ -x c++ -std=c++17'; do
            $compiler "${strict[@]}" -fsyntax-only -I "$prefix/include" alone
        done
    done
    if grep -rE '^\s*#\s*include' "$prefix/include" |
        grep -vE '<(stddef|stdint|pointproc/\w+)\.h>$'; then
        fail "A public header may include only stddef.h, stdint.h and other public headers"
    fi
}
