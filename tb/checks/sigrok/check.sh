#!/bin/sh
# Has sigrok judge our VCD, and replays what sigrok makes of it.
#
#   check.sh BIN_DIR WORK_DIR
set -eu
sim=$1/bdled-sim
work=$2

same() {
    if [ ! -s "$work/$1" ] || ! diff "$work/$1" "$work/$2"; then
        echo "check-sigrok: failed: $3" >&2
        exit 1
    fi
    echo "  sigrok  $3"
}

# The VCD is good to 100 ns, so a time may differ in its last digit.
currents() {
    sed -nE '/^led/s/ (at|from) [0-9.]+ s//gp'
}

replay() {
    "$sim" replay "$work/$1" --chip bd6086 --strict >"$work/replayed" ||
        { cat "$work/replayed"; exit 1; }
}

rm -rf "$work"
mkdir -p "$work"
"$1/sigrok-drive" "$work" >"$work/sent"

sigrok-cli -i "$work/bus.vcd" -P i2c -A i2c=address-read:address-write:data-read:data-write |
    grep -E 'Address|Data' >"$work/decoded"
same sent decoded "its decoder reads the $(grep -c . "$work/sent") bytes that the driver sent and got"

replay bus.vcd
currents <"$work/leds" >"$work/driven"
currents <"$work/replayed" >"$work/lit"
same driven lit "replaying the VCD gives the same LED currents"

transfers=$(grep -c Address "$work/sent")
echo "$transfers transfers, $transfers acknowledged by the chip, 0 violations" >"$work/totals"
totals() {
    tail -n 1 "$work/replayed" >"$work/last"
    same totals last "$1 replays with the same transfers and answers"
}

# The first 100 ms hold all the traffic.
awk '/^#/ && substr($0, 2) + 0 > 1000000 { print "#1000000"; exit } { print }' \
    "$work/bus.vcd" >"$work/short.vcd"
for divisor in 1 5 10; do
    name="at $((10 / divisor)) MHz.sr"
    sigrok-cli -i "$work/short.vcd" -I "vcd:downsample=$divisor" -o "$work/$name"
    replay "$name"
    totals "a .sr file at $((10 / divisor)) MHz"
done
for format in vcd csv csv:time=true:dedup=true:label=channel; do
    sigrok-cli -i "$work/at 2 MHz.sr" -O "$format" >"$work/export"
    replay export
    totals "its $format"
done
