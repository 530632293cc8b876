// The registers' reset comes from RESETB or SFTRST, and from nothing else.

`include "property.svh"

module resets #(
    parameter integer CLK_HZ = 12_000_000
) (
    input wire clk_i, resetb_ni, soft_reset_i
);

  `POWER_ON_RESET(por_ni)

  wire rst_no;
  bdled_reset #(.CLK_HZ(CLK_HZ)) dut (.power_rst_no(), .bus_rst_no(), .busy_o(), .*);

  localparam [9:0] MHZ = 10'(CLK_HZ / 1_000_000), NEVER = 5 * MHZ, ALWAYS = 10 * MHZ;

  // How long RESETB has been low, as it comes out of two flip-flops.
  reg [1:0] delayed = 0;
  reg [9:0] low_for = 0;
  always @(posedge clk_i) begin
    delayed <= {delayed[0], resetb_ni};
    low_for <= delayed[1] ? 0 : low_for + 10'(low_for < ALWAYS);
  end
  `PAST(ran, 1, rst_no)
  `PAST(asked, 1, soft_reset_i)

  // A pulse of 5 us can cover one sample more than 5 us has clocks, and one of 10 us one fewer.
  `PROPERTY(short_pulse_never_resets, ran && !rst_no && !asked, low_for > NEVER + 1)
  `PROPERTY(long_pulse_always_resets, low_for >= ALWAYS - 1, !rst_no)
  `PROPERTY(sftrst_resets, ran && asked, !rst_no)

endmodule

// A software reset, and then RESETB low for good.
module resets_witness #(
    parameter integer CLK_HZ = 12_000_000
) (
    input wire clk_i
);

  reg [4:0] now = 0;
  always @(posedge clk_i) now <= now + 5'(now < 16);

  resets #(.CLK_HZ(CLK_HZ)) harness (.clk_i, .resetb_ni(now < 16), .soft_reset_i(now == 10));

endmodule
