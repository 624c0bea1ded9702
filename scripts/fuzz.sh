#!/bin/sh
# Usage: fuzz.sh SECONDS [NAME...]
# Runs each fuzz target of build/fuzz, or the named ones, for that long. New inputs collect in
# build/fuzz/corpus/NAME; an input that fails is written to build/fuzz/NAME-crash-*.
# Inputs may be long from the start: at the pace of these targets they would otherwise stay tiny.
# libarchive reserves what a header asks for, so the limit is on memory that is used.
set -eu
cd "$(dirname "$0")/.."

seconds=$1
shift
[ $# -gt 0 ] || set -- $(ls fuzz | sed -n 's/^fuzz_\(.*\)\.c$/\1/p')
for name in "$@"; do
    mkdir -p "build/fuzz/corpus/$name"
    "build/fuzz/fuzz/fuzz_$name" -max_total_time="$seconds" -timeout=20 -len_control=0 \
        -close_fd_mask=3 -malloc_limit_mb=8192 -artifact_prefix="build/fuzz/$name-" \
        "build/fuzz/corpus/$name" "fuzz/corpus/$name"
done
