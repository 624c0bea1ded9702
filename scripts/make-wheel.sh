#!/bin/sh
# Builds dist/hayrake-*.whl, which holds the package, the command and every optional library of
# theirs, and tries it in a new environment outside the checkout.
set -eu
cd "$(dirname "$0")/.."
root=$PWD
PATH=$root/build/venv/bin:$PATH

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

python -m build --wheel --no-isolation --outdir "$scratch/plain" -Cbuild-dir=build/wheel \
    -Ccmake.define.HAYRAKE_BUNDLE_LIBRARIES=ON . >"$scratch/log" 2>&1 ||
    { cat "$scratch/log"; exit 1; }
# This gives the wheel the oldest manylinux tag that it meets, and fails if there is none.
python -m auditwheel repair --wheel-dir "$scratch/wheel" "$scratch"/plain/*.whl
python -m auditwheel show "$scratch"/wheel/*.whl

cd "$scratch"
python -m venv --without-pip venv
python -m pip --python venv/bin/python --disable-pip-version-check install -q --no-index wheel/*.whl
venv/bin/python -I "$root/tests/python/check_installed.py" bundled

mkdir -p "$root/dist"
rm -f "$root"/dist/hayrake-*.whl
cp wheel/*.whl "$root/dist"
ls "$root"/dist/hayrake-*.whl
