#!/bin/sh
# Lists the project's C and C++ files.
cd "$(dirname "$0")/.." &&
    find include src lists cli python js/native tests fuzz bench examples -name target -prune -o \
        \( -name '*.c' -o -name '*.h' -o -name '*.cpp' \) -print
