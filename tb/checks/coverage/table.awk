# Reads points, "KIND FILE LINE NAME HITS", and prints a row for each folder and for each total.

BEGIN {
    ROWS = split("rtl/blocks rtl/chips rtl cdriver/src cdriver/ports cdriver", row, " ")
    KINDS = split("lines toggles branches", kind, " ")
    floor["rtl", "lines"] = 100
    floor["rtl", "toggles"] = 95
    floor["cdriver", "lines"] = 100
    printf "" >missed
}

{
    for (r = 1; r <= ROWS; r++) {
        if (index($2, row[r] "/") == 1) {
            all[row[r], $1]++
            hit[row[r], $1] += $NF > 0
        }
    }
    if ($NF == 0) print $2 ":" $3 ": " $1 ": " $4 >missed
}

# Rounded down, so that 100.0 means all.
function cell(at) {
    if (!all[at]) return "-"
    return sprintf("%d/%d %5.1f %%", hit[at], all[at], int(1000 * hit[at] / all[at]) / 10)
}

END {
    FORMAT = "%-15s%20s%20s%20s\n"
    printf FORMAT, "", kind[1], kind[2], kind[3]
    for (r = 1; r <= ROWS; r++) {
        at = row[r] SUBSEP
        printf FORMAT, row[r] (row[r] ~ /\// ? "" : ", all"), cell(at kind[1]), cell(at kind[2]),
            cell(at kind[3])
    }
    print "What was missed is listed in " missed "."
    for (at in floor) {
        if (!all[at] || 100 * hit[at] < floor[at] * all[at]) {
            split(at, what, SUBSEP)
            print "FAILED: " what[1] " needs " floor[at] " % of its " what[2] "."
            failed = 1
        }
    }
    exit failed
}
