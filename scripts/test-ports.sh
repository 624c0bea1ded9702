#!/usr/bin/env bash
# Usage: test-ports.sh [PRESET...]
# Builds each port, and tests those that this machine can run. `make test-ports` installs the tools.
set -euo pipefail
cd "$(dirname "$0")/.."

jobs=${JOBS:-$(getconf _NPROCESSORS_ONLN)}

build() {
    cmake --preset "$1" --log-level=WARNING >/dev/null
    cmake --build "build/$1" -j "$jobs" ${2:+--target "$2"}
}

# Usage: test_port PRESET SUFFIX [RUNNER]
test_port() {
    ctest --test-dir "build/$1" -j "$jobs" --output-on-failure --no-tests=error
    build gcc fingerprints
    build/gcc/tests/fingerprints >build/gcc/fingerprints.txt
    ${3:-} "build/$1/tests/fingerprints$2" | tr -d '\r' | diff build/gcc/fingerprints.txt -
}

[ $# -gt 0 ] || set -- i686 musl windows macos-x86_64 macos-aarch64
for port in "$@"; do
    echo "== $port"
    build "$port"
    case $port in
    macos-*) ;;
    windows)
        trap 'scripts/wine.sh --stop' EXIT
        scripts/wine.sh --start
        test_port "$port" .exe scripts/wine.sh
        ;;
    *) test_port "$port" "" ;;
    esac
done
