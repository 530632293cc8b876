// Stands for a design of your own, with names of its own: BD6184's first regulator, and no more.

`default_nettype none

module my_regulator #(
    parameter integer MHZ = 12
) (
    input  wire       clock,
    input  wire       reset,
    input  wire       nreset,
    input  wire       scl_in,
    input  wire       sda_in,
    output wire       sda_out,
    output reg        enable,
    output reg  [3:0] voltage
);

  wire rst_n, write, pulls_sda, unused_power, unused_shutdown, unused_busy;
  wire [7:0] address, data;
  wire [14:0] unused_tap;
  wire [37:0] unused_phase;
  wire [3:0] unused_data = data[7:4];

  bdled_base #(
      .CLK_HZ  (MHZ * 1_000_000),
      .LAST_REG(8'h15)
  ) u_base (
      .clk_i       (clock),
      .por_ni      (!reset),
      .resetb_ni   (nreset),
      .scl_i       (scl_in),
      .sda_i       (sda_in),
      .sda_oe_o    (pulls_sda),
      .too_hot_i   (1'b0),
      .cooled_i    (1'b1),
      .power_rst_no(unused_power),
      .rst_no      (rst_n),
      .step_i      (38'd0),
      .phase_o     (unused_phase),
      .tap_o       (unused_tap),
      .shutdown_o  (unused_shutdown),
      .addr_o      (address),
      .write_o     (write),
      .wdata_o     (data),
      .rdata_i     (8'h00),
      .busy_o      (unused_busy)
  );

  always @(posedge clock or negedge rst_n) begin
    if (!rst_n) {enable, voltage} <= 5'h04;
    else if (write && address == 8'h13) enable <= data[0];
    else if (write && address == 8'h14) voltage <= data[3:0];
  end

  assign sda_out = !pulls_sda;

endmodule

`default_nettype wire
