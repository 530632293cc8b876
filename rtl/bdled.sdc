# Timing constraints for any of the five tops, in ns. Set BDLED_CLK_HZ to the top's CLK_HZ before
# reading this file.

if {![info exists BDLED_CLK_HZ]} {
    set BDLED_CLK_HZ 12000000
}
set period [expr {1e9 / $BDLED_CLK_HZ}]

create_clock -name clk -period $period [get_ports clk_i]

# A fifth of the period is left to the logic outside. Change this to suit yours.
set outside [expr {$period / 5}]
set_output_delay -clock clk $outside [all_outputs]

# The one synchronous input, where the chip has it.
set adc [get_ports -quiet adc_i*]
if {$adc ne ""} {
    set_input_delay -clock clk $outside $adc
}

# The rest are asynchronous, and read only by bdled_sync. A false path would leave the skew between
# SCL and SDA unbounded, so each keeps a limit of one period and loses only its hold check.
set asynchronous [get_ports -quiet {
    por_ni resetb_ni scl_i sda_i wpwmin_i osync_i flashcnt_i clk32k_i gpio_i* rgb*cnt_i reg*_i
    pump_up_i pump_down_i vbat_above_i* too_hot_i cooled_i
}]
set_input_delay -clock clk 0 $asynchronous
set_false_path -hold -from $asynchronous

# The resets inside are flip-flops' outputs, so recovery and removal are timed like any other path.
# A software reset clears flip-flops that feed others which run on: have your tool time the arcs from
# clear and preset to Q, which most leave out by default.
