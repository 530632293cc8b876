#!/usr/bin/env bash
# tb/tests/exec/programs/waits.c, for the waits of a shell.

[ $# = 3 ] || exec printf '%s\n' sleep timeout read
unit_ms=$1

tell() {
    local ms=$(($2 * unit_ms)) start=${EPOCHREALTIME/[.,]/} seconds
    printf -v seconds %d.%03d $((ms / 1000)) $((ms % 1000))
    case $1 in
    sleep) sleep "$seconds" ;;
    timeout) timeout "$seconds" sleep 1000 ;;
    read) read -r -t "$seconds" <> <(:) ;;
    esac
    echo "$1 gave $? after $(((${EPOCHREALTIME/[.,]/} - start + unit_ms * 100) / (unit_ms * 1000))) units"
}

{ tell "$2" 2; tell "$2" 2; } &
tell "$3" 3
wait
