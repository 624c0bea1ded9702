#!/bin/sh
# Usage: wine.sh PROGRAM.exe [ARGUMENT...]
# Runs a Windows program under Wine, in a Windows of its own in build/wine.
# `wine.sh --start` readies that and keeps it running, which makes each start fast; --stop removes it.
WINEPREFIX=$(cd "$(dirname "$0")/.." && pwd)/build/wine
# Wine takes the encoding of paths and arguments from the locale.
export WINEPREFIX WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winedbg.exe=' LC_ALL=C.UTF-8
unset DISPLAY

case $1 in
--start)
    mkdir -p "$WINEPREFIX"
    # Its services outlive this call, and must not hold the caller's output open.
    { wineserver --persistent=900; wine wineboot; } </dev/null >/dev/null 2>&1
    ;;
--stop)
    wineserver --kill && wineserver --wait
    # It has links to / and to the home folder, which the build of an sdist would follow.
    rm -rf "$WINEPREFIX"
    ;;
*) exec wine "$@" ;;
esac
