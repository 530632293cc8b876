// BD6184 on an iCEBreaker (iCE40 UP5K, 12 MHz), with PWM in place of the current DACs. It builds to
// a bitstream and passes a simulation, and has never run on a board.

`default_nettype none

module bdled_icebreaker (
    input  wire       clk_i,
    input  wire       resetb_ni,
    // The bus needs its pull-up resistors.
    input  wire       scl_i,
    inout  wire       sda_io,
    input  wire       wpwmin_i,
    // 46.9 kHz, and always high at 25.6 mA. Each LED needs a resistor.
    output wire [8:1] led_o,
    output wire [4:1] ldo_en_o
);

  // The FPGA's configuration is the power-on reset, so these alone have initial values.
  reg [1:0] por_nq = 2'b00;
  reg [7:0] ramp_q = 8'd0;

  always @(posedge clk_i) begin
    por_nq <= {por_nq[0], 1'b1};
    ramp_q <= ramp_q + 8'd1;
  end

  wire sda, sda_oe;

  // A plain input, and an output with a plain enable that only ever pulls low.
  SB_IO #(
      .PIN_TYPE(6'b1010_01)
  ) u_sda_pad (
      .PACKAGE_PIN  (sda_io),
      .OUTPUT_ENABLE(sda_oe),
      .D_OUT_0      (1'b0),
      .D_IN_0       (sda)
  );

  wire [8:0] current[1:8];
  wire [3:0] unused_ldo_sel[1:4];
  wire [2:0] unused_pump_ratio;

  // With no analogue side, the pump always carries its load and the die is always cool.
  bd6184 #(
      .CLK_HZ(12_000_000)
  ) u_chip (
      .clk_i       (clk_i),
      .por_ni      (por_nq[1]),
      .resetb_ni   (resetb_ni),
      .scl_i       (scl_i),
      .sda_i       (sda),
      .sda_oe_o    (sda_oe),
      .wpwmin_i    (wpwmin_i),
      .led1_o      (current[1]),
      .led2_o      (current[2]),
      .led3_o      (current[3]),
      .led4_o      (current[4]),
      .led5_o      (current[5]),
      .led6_o      (current[6]),
      .led7_o      (current[7]),
      .led8_o      (current[8]),
      .ldo1_en_o   (ldo_en_o[1]),
      .ldo1_sel_o  (unused_ldo_sel[1]),
      .ldo2_en_o   (ldo_en_o[2]),
      .ldo2_sel_o  (unused_ldo_sel[2]),
      .ldo3_en_o   (ldo_en_o[3]),
      .ldo3_sel_o  (unused_ldo_sel[3]),
      .ldo4_en_o   (ldo_en_o[4]),
      .ldo4_sel_o  (unused_ldo_sel[4]),
      .pump_up_i   (1'b0),
      .pump_down_i (1'b0),
      .pump_ratio_o(unused_pump_ratio),
      .too_hot_i   (1'b0),
      .cooled_i    (1'b1)
  );

  genvar n;
  generate
    for (n = 1; n <= 8; n = n + 1) begin : g_led
      reg pwm_q;

      always @(posedge clk_i) pwm_q <= {1'b0, ramp_q} < current[n];

      assign led_o[n] = pwm_q;
    end
  endgenerate

endmodule

`default_nettype wire
