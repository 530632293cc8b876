# gcov's listing, as points for table.awk. A header's points are merged over the files that use it.

BEGIN { FS = ":" }

$3 == "Source" && $2 == 0 { file = $4 }

$1 ~ /^ *([0-9]+\*?|#####)$/ {
    line = $2 + 0
    hits["lines " file " " line " line"] += $1 !~ /#/
}

/^branch / {
    split($0, word, " ")
    hits["branches " file " " line " branch" word[2]] += word[3] == "taken" && word[4] > 0
}

END {
    for (point in hits) print point, hits[point]
}
