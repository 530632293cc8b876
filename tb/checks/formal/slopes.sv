// Each of the four slopes moves one step at a time and never passes its target. Settings and taps
// may change on any edge.

`include "property.svh"

// Watches one slope. Its level may jump only on an edge with may_jump high.
module slope_rule #(
    parameter integer WIDTH = 1
) (
    input wire clk_i, may_jump,
    input wire [WIDTH-1:0] level, target
);

  `PAST(was, WIDTH, level)
  `PAST(aim, WIDTH, target)
  `PAST(bound, 1, !may_jump)

  `PROPERTY(rises_one_step_to_target, bound && level > was, level == was + 1 && level <= aim)
  `PROPERTY(falls_one_step_to_target, bound && level < was, level == was - 1 && level >= aim)

endmodule

module main_slope (
    input wire clk_i, enable_i, mode_i, restart_on_mode_i,
    input wire [14:0] tap_i,
    input wire [6:0] target_i,
    input wire [3:0] rise_rate_i, fall_rate_i
);

  `POWER_ON_RESET(rst_ni)

  wire [8:0] level_o;
  bdled_slope dut (.dims_o(), .above_o(), .await_o(), .busy_o(), .*);

  `PAST(old_mode, 1, rst_ni && mode_i)
  wire restarts = !rst_ni || !enable_i || (restart_on_mode_i && mode_i != old_mode);
  `PAST(restarted, 1, restarts)
  `PAST(was, 9, level_o)

  // Switching off cuts the current before the next edge, which is no step of the slope.
  slope_rule #(9) rule (
      .may_jump(restarts), .level(enable_i ? level_o : was), .target(9'd2 * (9'(target_i) + 9'd1)), .*
  );
  `PROPERTY(restarts_from_zero, restarted && was != 0 && enable_i, level_o == 0)

endmodule

module offset_slope (
    input wire clk_i, always_i, osync_i,
    input wire [14:0] tap_i,
    input wire [5:0] amount_i,
    input wire [2:0] rate_i
);

  `POWER_ON_RESET(rst_ni)

  wire [8:0] level_i = 9'd256, level_o;
  bdled_offset dut (.await_o(), .busy_o(), .*);

  slope_rule #(9) rule (
      .may_jump(rate_i == 0), .level(level_o),
      .target(always_i || osync_i ? level_i - 9'd2 * amount_i : level_i), .*
  );

endmodule

module key_slope (
    input wire clk_i,
    input wire [14:0] tap_i,
    input wire [3:0] target_i,
    input wire [1:0] rate_i
);

  `POWER_ON_RESET(rst_ni)

  bdled_key_pwm dut (.pwm_o(), .await_o(), .*);
  `PROBE(duty, 4, \dut.duty_q )

  slope_rule #(4) rule (.may_jump(rate_i == 0), .level(duty), .target(target_i), .*);

endmodule

// The three colours are one module, so red stands for all.
module rgb_slope (
    input wire clk_i, write_i, enable_i,
    input wire [14:0] tap_i,
    input wire [7:0] addr_i, wdata_i
);

  `POWER_ON_RESET(rst_ni)

  bdled_rgb dut (
      .peek_addr_i(8'h00), .peek_data_o(), .cycle_ends_o(), .allowed_i(3'b111), .red_o(),
      .green_o(), .blue_o(), .await_o(), .busy_o(), .*
  );
  `PROBE(running, 1, \dut.u_timer.running_q )
  `PROBE(rise_time, 2, \dut.rise_time_q )
  `PROBE(fall_time, 2, \dut.fall_time_q )
  `PROBE(level, 7, \dut.g_colour[0].u_channel.level_o )
  `PROBE(target, 7, \dut.g_colour[0].u_channel.target )
  `PROBE(i1, 7, \dut.g_colour[0].u_channel.i1_q )
  `PROBE(i2, 7, \dut.g_colour[0].u_channel.i2_q )

  wire [1:0] slope_time = level < target ? rise_time : fall_time;

  slope_rule #(7) rule (.may_jump(!running || slope_time == 0), .*);
  `PROPERTY(stays_between_i1_and_i2, running && level != i1 && level != i2,
            (i1 < level && level < i2) || (i2 < level && level < i1))

endmodule
