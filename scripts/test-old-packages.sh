#!/bin/sh
# Tests the wheel of `make wheel` with older versions of the packages that it works with. Each list
# scripts/packages/python-NAME.requirements.txt has its environment in build/venv-NAME.
set -eu
cd "$(dirname "$0")/.."

# Usage: test_with NAME PYTEST_ARGUMENT...
test_with() {
    venv=build/venv-$1
    list=scripts/packages/python-$1.requirements.txt
    shift
    install="$venv/bin/pip install -q --disable-pip-version-check --no-compile"
    if ! cmp -s "$list" "$venv/requirements.txt"; then
        echo "Installing the Python packages of $list into $venv"
        python3 -m venv --clear "$venv"
        $install -r "$list" hypothesis polars pytest setuptools
        cp "$list" "$venv/requirements.txt"
    fi
    $install --force-reinstall --no-index --no-deps dist/hayrake-*.whl
    "$venv/bin/pytest" -q --tb=short -W ignore::DeprecationWarning -o cache_dir=build/pytest "$@"
}

test_with oldest tests/python/test_columns.py tests/python/test_spark.py
test_with spark-4.0 tests/python/test_spark.py -k agree
