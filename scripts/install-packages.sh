#!/bin/sh
# Usage: install-packages.sh LIST...
# Installs whatever the lists name and this machine lacks, and says so first. A list has one name a
# line. Those called *.pip.txt go into build/venv; the others are Debian packages.
set -eu

venv=$(cd "$(dirname "$0")/.." && pwd)/build/venv

names_in() {
    sed -e 's/#.*//' -e '/^[[:space:]]*$/d' "$@" /dev/null
}

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        echo "That needs root, and there is no sudo. Install them as root and try again." >&2
        exit 1
    fi
}

install_debian() {
    if ! command -v apt-get >/dev/null; then
        echo "This is not Debian, so nothing is installed. The build needs the equivalents of:" "$@"
        return
    fi
    missing=
    for name in "$@"; do
        dpkg-query -W -f '${db:Status-Status}\n' "$name" 2>/dev/null | grep -qx installed ||
            missing="$missing $name"
    done
    [ -n "$missing" ] || return 0
    echo "Installing Debian packages with apt-get:$missing"
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends $missing >/dev/null
}

# The environment keeps a copy of each list that it satisfies, so a second run asks no index.
install_python() {
    changed=
    for list in "$@"; do
        cmp -s "$list" "$venv/$(basename "$list")" || changed="$changed $list"
    done
    [ -n "$changed" ] || return 0
    echo "Installing Python packages into build/venv:" $(names_in $changed)
    [ -x "$venv/bin/pip" ] || python3 -m venv "$venv"
    set -- install -q --disable-pip-version-check --no-compile $(printf -- '-r %s ' $changed)
    # pip refuses a download that arrives damaged, but does not fetch it again by itself.
    "$venv/bin/pip" "$@" || "$venv/bin/pip" "$@" --no-cache-dir
    cp $changed "$venv"
}

debian_lists=
python_lists=
for list in "$@"; do
    case $list in
    *.pip.txt) python_lists="$python_lists $list" ;;
    *) debian_lists="$debian_lists $list" ;;
    esac
done

set -f
[ -z "$debian_lists" ] || install_debian $(names_in $debian_lists | sort -u)
[ -z "$python_lists" ] || install_python $python_lists
