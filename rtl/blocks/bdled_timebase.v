// The chip's oscillator and its binary divisions, as clock enables.
//
// One accumulator counts oscillator cycles with 24 fraction bits. The taps are its adder's carries.
// They are not registered, so the phase is the only state: one edge with N times the step leaves it
// where N edges would, which is what lets a bench jump over idle time.

`default_nettype none

module bdled_timebase (
    input  wire        clk_i,
    input  wire        rst_ni,
    // Oscillator cycles per clock, times 2**24.
    input  wire [37:0] step_i,
    output wire [37:0] phase_o,
    // tap_o[k] is high for one clock in every 2**k oscillator cycles, together with all lower taps.
    output wire [14:0] tap_o
);

  reg  [37:0] phase_q;
  wire [38:0] sum = {1'b0, phase_q} + {1'b0, step_i};

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) phase_q <= 38'd0;
    else phase_q <= sum[37:0];
  end

  assign phase_o = phase_q;
  assign tap_o   = sum[38:24] ^ {1'b0, phase_q[37:24] ^ step_i[37:24]};

endmodule

`default_nettype wire
