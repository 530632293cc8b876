#!/bin/sh
# The FuseSoC core has to repeat the version and the names of the files. Fails if either has drifted.
#
#   core_is_current.sh VERSION
set -eu

core=rtl/bdled.core

fail() {
    echo "$core: $1" >&2
    exit 1
}

grep -qxF "name: ::bdled:$1" $core || fail "the version should be $1, as in bdled.h"

listed=$(sed -n 's|^ *- \([a-z]*/[^:]*\).*|rtl/\1|p' $core)
odd=$(printf '%s\n' "$listed" rtl/*/*.v rtl/*/*.pcf | sort | uniq -u)
[ -z "$odd" ] || fail "only one of it and rtl/ has $odd"
