// The chip's oscillator and its binary divisions, as clock enables. To reuse it, take bdled_timebase.
//
// One accumulator counts oscillator cycles with 24 fraction bits. The taps are its adder's carries.
// They are not registered, so the phase is the only state, and a bench can jump over idle edges by
// adding their steps to it.

`default_nettype none

module bdled_timebase_core (
    input  wire        clk_i,
    input  wire        rst_ni,
    // Oscillator cycles times 2**24: of this clock, and of those that were skipped before it.
    input  wire [37:0] step_i,
    input  wire [37:0] jump_i,
    output wire [37:0] phase_o,
    output wire [14:0] tap_o
);

  reg  [37:0] phase_q;
  wire [37:0] phase = phase_q + jump_i;
  wire [38:0] sum = {1'b0, phase} + {1'b0, step_i};

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) phase_q <= 38'd0;
    else phase_q <= sum[37:0];
  end

  assign phase_o = phase_q;
  assign tap_o   = sum[38:24] ^ {1'b0, phase[37:24] ^ step_i[37:24]};

endmodule

`default_nettype wire
