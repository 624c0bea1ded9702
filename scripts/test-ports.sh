#!/usr/bin/env bash
# Usage: test-ports.sh [PRESET...]
# Builds each port, and tests those that this machine can run. `make test-ports` installs the tools.
set -euo pipefail
cd "$(dirname "$0")/.."

jobs=${JOBS:-$(getconf _NPROCESSORS_ONLN)}

# Usage: build PRESET [TARGET...]
build() {
    cmake --preset "$1" --log-level=WARNING >/dev/null
    cmake --build "build/$1" -j "$jobs" ${2:+--target "${@:2}"}
}

# Gives each program a script of the same name, without .exe, that runs it under Wine.
wrap_for_wine() {
    for program in "$@"; do
        printf '#!/bin/sh\nexec "%s" "$0.exe" "$@"\n' "$PWD/scripts/wine.sh" >"$program"
        chmod +x "$program"
    done
}

# Usage: test_command PORT PYTEST_ARGUMENT...
test_command() {
    HAYRAKE=$PWD/build/$1/hayrake HAYRAKE_PORT=$1 \
        build/venv/bin/pytest -q --tb=short -n "$jobs" -o cache_dir=build/pytest "${@:2}"
}

test_port() {
    ctest --test-dir "build/$1" -j "$jobs" --output-on-failure --no-tests=error

    build gcc fingerprints
    build/gcc/tests/fingerprints >build/gcc/fingerprints.txt
    "build/$1/tests/fingerprints" | tr -d '\r' | diff build/gcc/fingerprints.txt -

    test_command "$1" tests/ports tests/compatibility/test_commands.py
}

[ $# -gt 0 ] || set -- i686 musl windows clang-cl macos-x86_64 macos-aarch64
for port in "$@"; do
    echo "== $port"
    case $port in
    i686 | musl)
        build "$port"
        test_port "$port"
        # musl's Shift_JIS lacks the characters that Windows added to it.
        test_command "$port" tests/cli -k "test_case and not Japanese"
        ;;
    windows)
        build windows
        wrap_for_wine build/windows/hayrake build/windows/tests/fingerprints
        trap 'scripts/wine.sh --stop' EXIT
        scripts/wine.sh --start
        test_port windows
        ;;
    clang-cl) build clang-cl hayrake_static hayrake_cli cli/CMakeFiles/hayrake_command.dir/main.c.obj ;;
    *) build "$port" ;;
    esac
done
