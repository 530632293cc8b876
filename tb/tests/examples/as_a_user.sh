#!/bin/sh
# Builds the example outside the checkout from pkg-config alone, with a C compiler and
# LeakSanitizer. The fixed firmware must pass with no leak, and the planted bug must be found.
#
#   as_a_user.sh BUILD
set -eu

PKG_CONFIG_PATH=$(cd "$1/lib/pkgconfig" && pwd)
export PKG_CONFIG_PATH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp tb/examples/*.[ch] "$work"
cd "$work"

# pkg-config escapes the spaces in a path, for a shell to read again.
eval "set -- $(pkg-config --cflags --libs bdled-sim bdled criterion)"
${CC:-cc} -fsanitize=address -o fixed ./*.c "$@"
${CC:-cc} -DPLANTED_BUG -o planted ./*.c "$@"

# Criterion does not fail a test that leaks, so the log is searched.
if ! ./fixed >fixed.log 2>&1 || grep -q Sanitizer fixed.log; then
    cat fixed.log
    exit 1
fi
if ./planted >planted.log 2>&1 || ! grep -q fade-cut planted.log; then
    cat planted.log
    echo "the planted bug was not found"
    exit 1
fi
echo "the example builds from pkg-config, leaks nothing, and finds its planted bug"
