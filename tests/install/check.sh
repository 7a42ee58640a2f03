#!/usr/bin/env bash
# check.sh CHECK: uses the library from a folder outside the checkout, as another project would.
# CTest sets SOURCE, BUILD, LIBDIR, VERSION and CC.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -r "$SOURCE/tests/install/consumer" "$work"
cd "$work"
prefix=$work/prefix
libraries=$prefix/$LIBDIR

fail() {
    echo "$*" >&2
    exit 1
}

# The tree is moved, so that no path of its first place can be relied on.
install_tree() {
    cmake --install "$BUILD" --prefix "$work/first" >/dev/null
    mv "$work/first" "$prefix"
}

run_consumer() {
    local said
    said=$("$1")
    [ "$said" = "$VERSION: 6.283185307" ] || fail "$1 said: $said"
}

build_consumer() {
    cmake -S consumer -B built -DCMAKE_RULE_MESSAGES=OFF -DCMAKE_C_FLAGS=-pipe "$@"
    cmake --build built --parallel 2
    run_consumer built/with_shared
    run_consumer built/with_static
}

check_files() {
    install_tree
    ls "$libraries"/libknotwise.{a,so,"so.${VERSION%%.*}","so.$VERSION"} \
        "$prefix"/share/{doc/knotwise/examples/audit.c,man/man1/knotwise.1} \
        "$prefix"/share/{bash-completion/completions/knotwise,zsh/vendor-completions/_knotwise}
    [[ $(readelf -d "$libraries/libknotwise.so") == *"[libknotwise.so.${VERSION%%.*}]"* ]] ||
        fail "the shared library has the wrong soname"
    [[ $("$prefix/bin/knotwise" --version) == *"$VERSION"* ]] || fail "the command does not run"
}

symbols_of() {
    nm --defined-only --extern-only "$@" | awk 'NF == 3 { print $3 }' | sort -u
}

check_symbols() {
    install_tree
    cat "$prefix"/include/knotwise/*.h | sed -n 's/^KW_API [^(]*\(kw_[a-z0-9_]*\)(.*/\1/p' |
        sort >declared
    symbols_of --dynamic "$libraries/libknotwise.so" >exported
    diff declared exported || fail "the headers (<) and the shared library (>) differ"
    symbols_of "$libraries/libknotwise.a" >global
    if grep -v '^kw_' global; then fail "the static library defines those symbols"; fi
}

check_headers() {
    install_tree
    local header strict=(-fsyntax-only -Wall -Wextra -Wpedantic -Werror -I "$prefix/include")
    for header in "$prefix"/include/knotwise/*.h; do
        echo "#include <knotwise/${header##*/}>" >alone
        "$CC" -x c -std=c99 "${strict[@]}" alone
        "${CXX:-c++}" -x c++ -std=c++11 "${strict[@]}" alone
    done
}

check_find_package() {
    install_tree
    build_consumer -DCMAKE_PREFIX_PATH="$prefix"
}

check_pkg_config() {
    install_tree
    local flags
    export PKG_CONFIG_PATH=$libraries/pkgconfig
    [ "$(pkg-config --modversion knotwise)" = "$VERSION" ] || fail "the .pc has the wrong version"
    read -ra flags <<<"$(pkg-config --cflags --libs knotwise)"
    "${CXX:-c++}" -x c++ consumer/main.c -o with_shared "${flags[@]}"
    LD_LIBRARY_PATH=$libraries run_consumer ./with_shared
    rm "$libraries"/libknotwise.so*
    read -ra flags <<<"$(pkg-config --static --cflags --libs knotwise)"
    "$CC" consumer/main.c -o with_static "${flags[@]}"
    run_consumer ./with_static
}

# The repository is made afresh, so that it holds the files as they are now, committed or not.
check_fetch_content() {
    export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
    unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE
    git init --quiet --initial-branch main origin
    cp -r "$SOURCE"/{CMakeLists.txt,cmake,geom,io,analysis} origin
    git -C origin add .
    git -C origin -c user.name=test -c user.email=test commit --quiet --message Sources
    build_consumer -DKNOTWISE_URL="file://$work/origin"
}

check_deb() {
    cpack --config "$BUILD/CPackConfig.cmake" -B "$work" -D CPACK_DEBIAN_COMPRESSION_TYPE=gzip
    [[ $(dpkg-deb --field knotwise_"$VERSION"_*.deb Depends) == *libxml2*libc6* ]] ||
        fail "the package lacks a dependency"
    dpkg-deb --extract knotwise_"$VERSION"_*.deb root
    ls root/usr/{include/knotwise/knotwise.h,"$LIBDIR/libknotwise.so"}
    [[ $(root/usr/bin/knotwise --version) == *"$VERSION"* ]] || fail "the command does not run"
}

"check_$1"
