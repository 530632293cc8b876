#!/bin/sh
# Copies the chips' cores to FOLDER/rtl with faults planted, and lists those in FOLDER/faults.txt.
#
#   plant.sh FOLDER SEED
set -eu
folder=$1 seed=$2
rm -rf "$folder/rtl" "$folder/all.txt"
mkdir -p "$folder/rtl/blocks" "$folder/rtl/chips"

sort -u rtl/*.f | while read -r file; do
    case $file in
    # The bench runs neither the tops nor the wrappers.
    chips/bd????.v | blocks/bdled_base.v | blocks/bdled_gpio.v | blocks/bdled_timebase.v) cat "rtl/$file" ;;
    *) awk -v seed="$seed" -v one_in=2 -v list="$folder/all.txt" -f "$(dirname "$0")/plant.awk" "rtl/$file" ;;
    esac >"$folder/rtl/$file"
done
sort -n -u "$folder/all.txt" >"$folder/faults.txt"

# Every chip's list begins with this file.
first=$folder/rtl/blocks/bdled_sync.v
cat - "$first" >"$first.new" <<'END'
`ifdef FAULT
localparam integer bdled_fault = `FAULT;
`else
int bdled_fault = $c32("atoi(getenv(\"BDLED_FAULT\"))");
`endif
END
mv "$first.new" "$first"
