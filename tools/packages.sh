# shellcheck shell=bash
# Sourced by the other scripts. `need PACKAGE...` installs those Debian packages that are missing.
# Where there is no apt, it names what it cannot find.

# Runs a command, and shows what it printed only if it fails.
quietly() {
    local log
    log=$("$@" 2>&1 </dev/null) && return
    echo "$log" >&2
    return 1
}

is_installed() {
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
}

# Without dpkg, a package is there if its command or its pkg-config module is.
is_provided() {
    case $1 in
    gcc | libc6-dev) command -v cc ;;
    g++) command -v c++ ;;
    libxml2-dev) pkg-config --exists libxml-2.0 ;;
    zlib1g-dev) pkg-config --exists zlib ;;
    lib*-dev)
        local module=${1%-dev}
        pkg-config --exists "${module#lib}" || pkg-config --exists "$module"
        ;;
    *) command -v "$1" ;;
    esac >/dev/null 2>&1
}

need() {
    local package missing=() probe=is_provided as_root=()
    if command -v apt-get >/dev/null; then probe=is_installed; fi
    for package in "$@"; do
        "$probe" "$package" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    if [ "$(id -u)" != 0 ]; then as_root=(sudo); fi
    if [ $probe = is_provided ] || { [ "$(id -u)" != 0 ] && ! command -v sudo >/dev/null; }; then
        echo "knotwise: please install these (by their Debian names): ${missing[*]}" >&2
        return 1
    fi
    echo "Installing ${missing[*]}" >&2
    # The lists may be good enough even when one source of many cannot be reached.
    quietly "${as_root[@]}" apt-get update -q || true
    quietly "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qy --no-install-recommends "${missing[@]}"
}

need_to_build() {
    need gcc libc6-dev make cmake pkg-config libxml2-dev zlib1g-dev libjansson-dev libinih-dev \
        libpng-dev libmd-dev
}

need_to_test() {
    # The tests of installation build a package, and consumers in C++ and from git.
    if command -v apt-get >/dev/null; then need dpkg-dev file || return; fi
    need g++ git || return
    need_to_build && need libcmocka-dev parallel
}

# The packages of package.json, into node_modules/. Only linters and tests use them.
need_node_modules() {
    command -v npm >/dev/null || need nodejs npm || return
    local project
    project=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
    [ "$project/node_modules/.package-lock.json" -nt "$project/package-lock.json" ] ||
        (cd "$project" && npm ci --no-audit --no-fund --ignore-scripts >&2)
}
