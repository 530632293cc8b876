# From a module's file, makes two modules with its header that only instantiate it: one by name and
# one by position.

/^module / { name = $2; in_header = 1 }
!in_header { next }

{
    line = $0
    sub(/ *\/\/.*/, "", line)
    sub(/output reg/, "output wire", line)
    header = header line "\n"
}

line ~ /^ *(parameter|input|output) / {
    kind = $1 == "parameter" ? "parameters" : "ports"
    sub(/ *(=.*|,)$/, "", line)
    sub(/.* /, "", line)
    comma = (kind, "name") in list ? ", " : ""
    list[kind, "name"] = list[kind, "name"] comma "." line "(" line ")"
    list[kind, "position"] = list[kind, "position"] comma line
}

/^\);/ { exit }

function instantiate(by,    copy) {
    copy = header
    sub(name, "by_" by, copy)
    printf "%s  %s #(%s) u (%s);\nendmodule\n", copy, name, list["parameters", by], list["ports", by]
}

END {
    instantiate("name")
    instantiate("position")
}
