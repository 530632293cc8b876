# For OpenSTA: rtl/bdled.sdc on two instances of BD6184's $NETLIST, in a design with other port names.

read_liberty $env(LIBERTY)
read_verilog $env(NETLIST)
read_verilog tb/checks/synth/two_chips.v
link_design two_chips
create_clock -name board -period 83.333 [get_ports clock]

# The wires come from a far faster clock, which no path could meet.
create_clock -name host -period 0.1
set_input_delay -clock host 0 [get_ports {reset scl sda}]
set failed_before [expr {[worst_slack -max] < 0}]

foreach BDLED_INSTANCE {u_first u_second} {
    source rtl/bdled.sdc
}
if {$failed_before && [worst_slack -max] > 0 && [worst_slack -min] > 0} {
    puts "all constrained, as two instances"
}
