// One edge with N times the step does what N edges do, and neither fires an awaited tap, for every
// N that idle_edges() in tb/src/board/clock.c allows.
//
// One timebase takes every edge. The other stands still meanwhile, and then jumps.

`include "property.svh"

module timebase (
    input wire clk_i, jump_i,
    input wire [37:0] step_i,
    input wire [14:0] awaited_i
);

  `POWER_ON_RESET(rst_ni)

  // The steps since the last jump, added up: N times the step without a multiplier.
  reg  [37:0] behind = 0;
  reg  [14:0] awaited = 0;
  wire [37:0] stride = behind + step_i;
  wire [37:0] every_phase, jump_phase;
  wire [14:0] every_tap, jump_tap;

  // As in idle_edges(). N <= room / step is N * step <= room.
  wire [14:0] fastest = awaited & -awaited;
  wire [37:0] room = ~jump_phase & 38'({fastest, 24'd0} - 1'b1);
  wire        fits = {1'b0, behind} + step_i <= {1'b0, room};
  wire        skips = rst_ni && (awaited == 0 || fits);
  wire        jumps = skips && jump_i;

  bdled_timebase u_every (
      .step_i(skips ? step_i : 38'd0), .phase_o(every_phase), .tap_o(every_tap), .*
  );
  bdled_timebase u_jump (
      .step_i(jumps ? stride : 38'd0), .phase_o(jump_phase), .tap_o(jump_tap), .*
  );

  always @(posedge clk_i) begin
    if (skips) behind <= jumps ? 38'd0 : stride;
    if (jumps) awaited <= awaited_i;
  end

  `PAST(jumped_several, 1, jumps && behind != 0 && step_i != 0)

  `PROPERTY(lags_by_the_steps_taken, 1'b1, every_phase == jump_phase + behind)
  `PROPERTY(jump_lands_where_the_edges_do, jumped_several, jump_phase == every_phase)
  `PROPERTY(skipped_edge_fires_no_awaited_tap, skips && awaited != 0, (every_tap & awaited) == 0)
  `PROPERTY(jump_fires_no_awaited_tap, jumps && awaited != 0, (jump_tap & awaited) == 0)

  // As in edge_can_carry_jump(). An edge is less than a cycle of the oscillator.
  wire [38:0] sum = {1'b0, every_phase} + step_i;
  wire [14:0] carries = 15'((sum ^ {1'b0, every_phase ^ step_i}) >> 24);
  wire        quiet = step_i < 1 << 24 && (carries & awaited) == 0;

  `PROPERTY(bench_predicts_the_taps, skips, every_tap == carries)
  `PROPERTY(jump_stays_in_its_room, awaited != 0, behind <= room)
  `PROPERTY(quiet_edge_is_only_a_longer_jump, awaited != 0 && quiet, fits)
  `COVER(jump_passes_other_taps, jumps && awaited != 0 && behind != 0 && jump_tap != 0)

endmodule
