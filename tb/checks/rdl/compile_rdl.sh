#!/bin/sh
# Compiles each chip's SystemRDL with warnings as errors, and compares what the compiler understood
# with the JSON. systemrdl-compiler is a Python library with no command of its own.
#
#   compile_rdl.sh BDLED-SIM PYTHON DIR CHIP...
set -eu

sim=$1
python=$2
folder=$3
shift 3

for chip in "$@"; do
    "$sim" regs "$chip" --format rdl >"$folder/$chip.rdl"
    "$sim" regs "$chip" --format json >"$folder/$chip.json"
    "$python" - "$folder/$chip" <<'END'
import json, sys
from systemrdl import RDLCompiler, warnings

compiler = RDLCompiler(error_flags=warnings.ALL)
compiler.compile_file(sys.argv[1] + ".rdl")
rdl = {(r.inst_name, r.absolute_address, r.size, f.inst_name, f.lsb, f.width,
        f.get_property("sw").name, f.get_property("reset"))
       for r in compiler.elaborate().top.registers() for f in r.fields()}
data = {(r["name"], r["address"], 1, f["name"], f["lsb"], f["width"], r["access"], f["reset"])
        for r in json.load(open(sys.argv[1] + ".json"))["registers"] for f in r["fields"]}
if not rdl or rdl != data:
    sys.exit(f"{sys.argv[1]}: the SystemRDL and the JSON differ in {rdl ^ data}")
print(f"{sys.argv[1]}.rdl compiles, and its {len(rdl)} fields agree with the JSON")
END
done
