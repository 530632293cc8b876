#!/bin/sh
# Takes a release's vectors, C and module headers from git, and tries them on today's build. Exactly
# what corrected.txt names must fail.
#
#   check.sh BUILD COMMIT
set -eu
export LC_ALL=C
build=$(cd "$1" && pwd) commit=$2 today=$PWD
here=$today/tb/checks/release
work=$build/release

if ! git cat-file -e "$commit^{commit}" 2>/dev/null; then
    echo "check-release: skipped, since this clone lacks commit $commit. Try git fetch --unshallow"
    exit 0
fi
rm -rf "$work" && mkdir -p "$work/logs"
git archive "$commit" | tar -x -C "$work"
cd "$work"
: >broken

# attempt NAME COMMAND...
attempt() {
    name=$1 log=logs/$(echo "$1" | tr / -) && shift
    "$@" >"$log" 2>&1 || echo "$name" >>broken
}

# ---- Vectors ----

"$build/bin/bdled-sim" run vectors >logs/vectors 2>&1 || [ $? = 1 ] || echo vectors >>broken
sed -n 's/^FAIL .*(\(vectors\/[^()]*\))$/\1/p' logs/vectors >>broken
echo "  release vectors: $(tail -n 1 logs/vectors)"

# ---- C ----

# pkg-config escapes the spaces in a path, for a shell to read again.
compile() {
    eval "\$CC -Wall -Werror \"\$@\" $(PKG_CONFIG_PATH="$build/lib/pkgconfig" \
        pkg-config --cflags --libs bdled-sim bdled criterion)"
}

example_tells_right_from_wrong() {
    compile -o example tb/examples/*.c && ./example &&
        compile -o example -DPLANTED_BUG tb/examples/*.c && ! ./example
}

# The header's functions link with the types that they had, and its constants have their values.
header_holds() {
    $CC -E -P -Icdriver/include -o declarations "$1"
    {
        echo "#include <$(basename "$1")>"
        echo "#include <stdio.h>"
        tr '\n;' ' \n' <declarations | grep -v -e '[{}]' -e typedef |
            sed -n 's/^\([^(]*\|.*))[^(]*\)\b\(bdled_[a-z0-9_]*\)(.*/&; void *use_\2 = (void *)\2;/p'
        echo "int main(void) {"
        grep -o '\bBDLED_[A-Z0-9_]*' declarations | sort -u | sed 's/.*/printf("& %d\\n", &);/'
        echo "}"
    } >header.c
    grep -q use_ header.c && compile -o now header.c &&
        compile -o before -Icdriver/include -Icdriver/ports -Itb/include header.c &&
        ./before >before.txt && ./now | diff before.txt -
}

attempt tb/examples example_tells_right_from_wrong
attempt cdriver/examples compile -o handset cdriver/examples/*.c
for header in cdriver/include/*.h cdriver/ports/*.h tb/include/*.h; do
    attempt "$header" header_holds "$header"
done

# The driver's checks must be able to fail, and the release's driver has what they look for.
checks_catch_the_driver() {
    $CC -c -Icdriver/include cdriver/src/*.c cdriver/src/chips/*.c
    tests=$today/tb/tests/driver
    compile -o sequences -w -Icdriver/include -I"$today/tb/src" -DWITHOUT_STANDBY \
        '-DEACH_CHIP(X)=X(bd6084) X(bd6085) X(bd6086) X(bd6095) X(bd6184)' \
        -Dbdled_standby=bdled_restore -Dbdled_resume=bdled_restore "$tests/fixture.c" "$tests/intent.c" \
        "$tests/requests.c" "$tests/trial.c" "$tests/sequences.c" ./*.o "$build/obj/libtool.a"
    SLICE=20 ./sequences 2>&1 | tee /dev/stderr | grep -q 'Passing: 0 | Failing: 5 | Crashing: 0'
}

attempt "the driver's checks" checks_catch_the_driver

# ---- RTL ----

instantiates() {
    awk -f "$here/instances.awk" "$1" >instances.v && shift
    # shellcheck disable=SC2086 # it may be a command with arguments
    (cd "$today" && $VERILATOR --lint-only -Wall -Wno-MULTITOP -Wno-DECLFILENAME "$work/instances.v" "$@")
}

for list in rtl/*.f; do
    top=rtl/chips/$(basename "$list" .f).v
    attempt "$top" instantiates "$top" -F "$list"
done
for block in rtl/blocks/*.v; do
    attempt "$block" instantiates "$block" -y rtl/blocks
done

# ---- The verdict ----

sort -u -o broken broken
sed -n 's/^\([^#|]*[^ |]\) *| *[^ ].*/\1/p' "$here/corrected.txt" | sort -u >corrected
{
    comm -23 broken corrected | sed 's/$/ worked in the release, and fails now/'
    comm -13 broken corrected | sed 's/$/ is listed as corrected, and does not fail/'
} >surprises
if [ -s surprises ]; then
    cat surprises
    echo "check-release: the causes are in $work/logs. What is corrected on purpose goes in" \
        "tb/checks/release/corrected.txt, with its reason"
    exit 1
fi >&2
echo "  release $commit: its vectors, C and modules hold, but for $(wc -l <corrected) corrected on purpose"
