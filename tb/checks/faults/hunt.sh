#!/bin/sh
# Runs the vectors on every Nth planted fault, and fails if one gets away with no reason in survivors.txt.
#
#   hunt.sh FOLDER N
set -eu
folder=$1
LIMIT_SECONDS=${LIMIT_SECONDS:-40}

# Each of these prints what became of the fault, or nothing if it got away.
by_vectors() {
    status=0
    BDLED_FAULT=$number timeout -k 1 "$LIMIT_SECONDS" "$folder/bdled-sim" run "$@" --strict --seed 1 --jobs 1 \
        2>&1 || status=$?
    [ $status -lt 124 ] || [ $status -eq 141 ] || echo TIMEOUT
}

by_proof() {
    # shellcheck disable=SC2046 # one word for each file
    tb/checks/formal/skip.sh "$1" "$folder/fault-$number" "-DFAULT=$number" $(sed "s#^#$folder/rtl/#" "rtl/$1.f") 2>&1 |
        grep -q 'FAILED: an edge'
}

fate() {
    chips=$(grep -lx "${1#rtl/}" rtl/*.f | sed 's#rtl/\(.*\).f#\1#' | sort -r)
    for cases in --exclude --filter; do
        for chip in $chips; do
            case $(by_vectors vectors --chip "$chip" $cases '[long]' | grep -m 1 -e ^FAIL -e ^TIMEOUT) in
            FAIL*) echo caught && return ;;
            TIMEOUT) echo crawled && return ;;
            esac
        done
    done
    for chip in $chips; do
        ! by_proof "$chip" || { echo disproved && return; }
    done
    grep -qF "$fault | " "$(dirname "$0")/survivors.txt" && echo explained || echo SURVIVED
}

if [ "$2" = --one ]; then
    number=${3%% *} fault=${3#* }
    echo "$(fate "${fault%% *}") $fault"
    rm -f "$folder/fault-$number-skip.log"
    exit 0
fi

BDLED_FAULT=0 "$folder/bdled-sim" run vectors --strict --seed 1 >"$folder/log" ||
    { echo "check-faults: the vectors fail with no fault switched on; see $folder/log" >&2; exit 1; }
awk -v n="$2" '(NR - 1) % n == 0' "$folder/faults.txt" | xargs -d '\n' -n 1 -P "$(nproc)" "$0" "$folder" --one >"$folder/fates.txt"
echo "  check   $(wc -l <"$folder/fates.txt") faults:$(cut -d ' ' -f 1 "$folder/fates.txt" | sort | uniq -c | tr -s ' \n' ' ')"
! grep ^SURVIVED "$folder/fates.txt"
