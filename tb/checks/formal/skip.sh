#!/bin/sh
# Runs skip.ys on one chip, and names the flip-flops that break it.
#
#   skip.sh DESIGN.il
set -eu

name=$(basename "$1" .il)
log=${1%.il}-skip.log

yosys -q -l "$log" -p "read_rtlil $1; script tb/checks/formal/skip.ys"
if [ "$(grep -c 'no model found: SUCCESS' "$log")" -ne 2 ]; then
    echo "$name: FAILED: an edge that the bench may skip changes these flip-flops (values: $log)"
    sed -n 's/.*\\\(dut[^ ]*\)[$]adff[^ ]*\.moves  *1 .*/  \1/p' "$log" | sort -u
    exit 1
fi >&2
printf '%-15s proved %s\n' "$name" skipped_edge_changes_nothing
