# For OpenSTA: times $NETLIST, whose top is $TOP, in the cells of $LIBERTY under rtl/bdled.sdc.

read_liberty $env(LIBERTY)
read_verilog $env(NETLIST)
link_design $env(TOP)
set BDLED_CLK_HZ $env(CLK_HZ)
source rtl/bdled.sdc
set sta_preset_clear_arcs_enabled 1

report_checks

# In standby only the clock and the timebase move. This leaves the timebase out.
set_power_activity -global -activity 0
report_power

# Not -unconstrained_endpoints: the D of the power-on synchroniser is a constant.
if {![check_setup -verbose -no_input_delay -no_output_delay -no_clock -multiple_clock -loops]} {
    puts "bdled: the SDC file leaves something unconstrained"
} elseif {[worst_slack -max] < 0} {
    puts "bdled: a path is too slow"
} else {
    puts [format "all constrained, slack %.1f ns of %.1f" [worst_slack -max] $bdled_period]
}
