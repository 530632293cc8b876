#!/bin/sh
# Prints the coverage table, lists every point that was missed in DIR/missed.txt, and fails below
# the floors.
#
#   report.sh DIR
set -eu

here=$(dirname "$0")
{
    awk -f "$here/verilator_points.awk" "$1"/counts/*.dat
    awk -f "$here/gcov_points.awk" "$1/counts/driver.gcov"
} | sort -k 2,2 -k 3,3n -k 4 | awk -v missed="$1/missed.txt" -f "$here/table.awk"
