// What both peers put around the chip: the SDA wire and a light sensor. The ports are named as in
// vectors. The battery carries every workload at x1, and the die is cool.

`default_nettype none

module peer_board (
    input  wire        clk,
    input  wire        por_n,
    input  wire        scl,
    input  wire        sda_controller,
    output wire        sda,
    input  wire        clk32k,
    input  wire        gpio1,
    input  wire [15:0] light,
    output wire [ 8:0] led1,
    output wire [ 8:0] led5,
    output wire [ 6:0] r1,
    output wire [ 6:0] b2,
    output wire        kblt,
    output wire [ 2:0] pump
);

  wire sda_oe, gc1, kblt_value, kblt_oe;
  wire [15:0] code = light / (gc1 ? 16'd10 : 16'd95);

  assign sda = sda_controller && !sda_oe;
  assign kblt = kblt_value || !kblt_oe;

  // verilator lint_off PINMISSING
  bd6086 u_chip (
      .clk_i       (clk),
      .por_ni      (por_n),
      .resetb_ni   (1'b1),
      .scl_i       (scl),
      .sda_i       (sda),
      .sda_oe_o    (sda_oe),
      .wpwmin_i    (1'b0),
      .osync_i     (1'b0),
      .led1_o      (led1),
      .led5_o      (led5),
      .adc_i       (code > 16'd255 ? 8'd255 : code[7:0]),
      .gc1_o       (gc1),
      .kblt_o      (kblt_value),
      .kblt_oe_o   (kblt_oe),
      .clk32k_i    (clk32k),
      .gpio_i      ({3'b000, gpio1}),
      .rgb1cnt_i   (1'b0),
      .rgb2cnt_i   (1'b0),
      .r1_o        (r1),
      .b2_o        (b2),
      .reg1en_i    (1'b0),
      .reg2en_i    (1'b0),
      .reg1md_i    (1'b0),
      .reg2md_i    (1'b0),
      .reg2vsel_i  (1'b0),
      .pump_up_i   (1'b0),
      .pump_down_i (1'b0),
      .pump_ratio_o(pump),
      .too_hot_i   (1'b0),
      .cooled_i    (1'b1)
  );
  // verilator lint_on PINMISSING

endmodule

`default_nettype wire
