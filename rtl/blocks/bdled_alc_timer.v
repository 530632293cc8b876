// The schedule of the ambient-light measurement, in oscillator cycles.
//
//                0        64,000          80,384       (period_i + 1) * 524,288
//   measuring_o  /-----------------------------\______________/-----
//   sample_o     ___________|_|_ 16 in all _|_|_____________________
//   done_o       ______________________________|____________________
//
// Each sample is taken in the middle of its 1,024 cycles.

`default_nettype none

module bdled_alc_timer (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire [14:0] tap_i,
    // The first measurement starts when run_i rises. period_i is ADCYC.
    input  wire        run_i,
    input  wire [ 1:0] period_i,
    output wire        measuring_o,
    output wire        sample_o,
    output wire        done_o,
    output wire [14:0] await_o,
    output wire        busy_o
);

  localparam [14:0] TAP_128 = 15'd128, TAP_4096 = 15'd4096;

  // In units of 128 cycles, less the one that is ending.
  localparam [13:0] FIRST_SAMPLE = 14'd503, DONE = 14'd627;

  reg  [13:0] time_q;
  reg         measuring_q;
  reg         striding_q;

  wire        tick = |(tap_i & await_o);
  wire        period_ends = time_q[13:12] >= period_i && &time_q[11:0];
  wire [13:0] next_time = time_q + (striding_q ? 14'd32 : 14'd1);

  // Where nothing is due for 4,096 cycles, the timer takes them in one stride and so sleeps longer.
  wire [ 5:0] stretch = next_time[11:6];
  wire        nothing_due = stretch < 6'd7 || (stretch >= 6'd10 && stretch != 6'd63);

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      time_q      <= 14'd0;
      measuring_q <= 1'b1;
      striding_q  <= 1'b0;
    end else if (!run_i || (tick && period_ends)) begin
      time_q      <= 14'd0;
      measuring_q <= 1'b1;
      striding_q  <= 1'b0;
    end else if (tick) begin
      time_q     <= next_time;
      striding_q <= nothing_due && |(tap_i & TAP_4096);
      if (done_o) measuring_q <= 1'b0;
    end
  end

  assign measuring_o = run_i && measuring_q;
  assign sample_o    = tick && measuring_q && time_q >= FIRST_SAMPLE && &time_q[2:0];
  assign done_o      = tick && time_q == DONE;
  assign await_o     = !run_i ? 15'd0 : striding_q ? TAP_4096 : TAP_128;
  assign busy_o      = !run_i && (time_q != 14'd0 || !measuring_q || striding_q);

endmodule

`default_nettype wire
