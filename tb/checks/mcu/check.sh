#!/bin/sh
# Runs each sketch here under the scenario of its name, whose first line holds the options. Then tries
# firmware that must fail, and images that must be refused.
#
#   SKETCH_CXX=COMMAND check.sh BDLED-SIM FOLDER LIBRARY...
# shellcheck disable=SC2086,SC2046 # the command, the libraries and the options are several words
set -eu
sim=$1 work=$2
shift 2
libraries=$*
mkdir -p "$work"

for sketch in "$(dirname "$0")"/*.ino; do
    scenario=${sketch%.ino}.vec
    $SKETCH_CXX -Wl,--gc-sections -o "$work/sketch.elf" -include Arduino.h -x c++ "$sketch" -x none $libraries
    "$sim" run "$scenario" --strict --mcu atmega328p $(sed -n '1s/^#//p' "$scenario") -- "$work/sketch.elf" \
        >"$work/log" || { cat "$work/log"; exit 1; }
    echo "  check   $scenario: $(tail -n 1 "$work/log")"
done

printf 'chip bd6086\ntest "runs"\nwait 100ms\n' >"$work/wait.vec"

# ends STATUS TEXT ARGUMENT...
ends() {
    wanted=$1 text=$2 status=0
    shift 2
    "$sim" run "$work/wait.vec" --strict --mcu atmega328p "$@" >"$work/log" 2>&1 || status=$?
    if [ $status -ne "$wanted" ] || ! grep -qE "$text" "$work/log"; then
        echo "check-mcu: $* must end with $wanted and say \"$text\". It ended with $status:"
        cat "$work/log"
        exit 1
    fi
}

# image STATEMENTS [FLAG...]
image() {
    printf '#include <avr/wdt.h>\nint main(void) { %s; for (;;) {} }\n' "$1" >"$work/main.c"
    shift
    avr-gcc -Os -mmcu=atmega328p "$@" -o "$elf" "$work/main.c"
}

elf=$work/main.elf
counter='with the program counter at 0x00[0-9A-F]{2}'
image '((void (*)(void))0)()' && ends 1 "reset by a jump to address 0, $counter" -- "$elf"
image '((void (*)(void))0x3000)()' && ends 1 "jumped out of its code, $counter" -- "$elf"
image '*(volatile char *)0x4000 = 1' && ends 1 "outside its RAM, $counter" -- "$elf"
image 'asm(".word 1")' && ends 1 "invalid instruction, $counter" -- "$elf"
image 'wdt_enable(WDTO_15MS)' && ends 1 "at 16.* reset by its watchdog, $counter" -- "$elf"
image 'DDRD = 4' && ends 1 'drives intb against the chip' --pin intb=PD2 -- "$elf"
image 'TCCR1B = 7' && ends 2 'not modelled' -- "$elf"

image '' && ends 0 '1 passed' --mcu-clock 8MHz -- "$elf"
ends 2 'has no pin PE1' --pin intb=PE1 -- "$elf"
ends 2 'PC4 is wired twice' --pin intb=PC4 -- "$elf"
ends 2 'bd6086 has no pin flashcnt' --pin flashcnt=PD2 -- "$elf"
ends 2 'up to 20 MHz' --mcu-clock 48MHz -- "$elf"
ends 2 'no MCU "z80"' --mcu z80 -- "$elf"
ends 2 'not for an AVR' -- "$sim"
ends 2 'not an ELF file' -- "$work/main.c"
for bytes in 30 200 $(($(wc -c <"$elf") - 1)); do
    head -c "$bytes" "$elf" >"$work/cut.elf" && ends 2 'cut short' -- "$work/cut.elf"
done
avr-gcc -mmcu=atmega168 -o "$elf" "$work/main.c" && ends 2 'built for atmega168' -- "$elf"
image 'asm(".skip 40000")' -Wl,--defsym=__TEXT_REGION_LENGTH__=65536 && ends 2 'too large' -- "$elf"
echo "  check   crashes fail, and bad images are refused"
