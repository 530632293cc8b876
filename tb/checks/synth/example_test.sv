// The example board's netlist, from configuration on: a write through its pads must set each PWM.

`timescale 1ns / 1ps

module example_test;

  reg clk = 1'b0, scl = 1'b1, pull_sda = 1'b0;
  tri1 sda = pull_sda ? 1'b0 : 1'bz;
  wire [8:1] led;
  wire [4:1] ldo_en;

  always #41.667 clk = !clk;

  bdled_icebreaker board (
      .clk_i    (clk),
      .resetb_ni(1'b1),
      .scl_i    (scl),
      .sda_io   (sda),
      .wpwmin_i (1'b1),
      .led_o    (led),
      .ldo_en_o (ldo_en)
  );

  task clock_bit(input level);
    #300 pull_sda = !level;
    #1000 scl = 1'b1;
    #1200;
  endtask

  task send(input [7:0] data);
    for (int i = 7; i >= -1; i--) begin
      scl = 1'b0;
      clock_bit(i < 0 || data[i]);
    end
    if (sda !== 1'b0) $fatal(1, "%h was not acknowledged", data);
  endtask

  task write(input [7:0] register, input [7:0] value);
    #2000 pull_sda = 1'b1;
    #1000 send(8'h76 << 1);
    send(register);
    send(value);
    scl = 1'b0;
    clock_bit(1'b0);
    pull_sda = 1'b0;
  endtask

  task expect_tenths_of_ma(input int n, input int expected);
    integer high;
    high = 0;
    repeat (256) @(negedge clk) high += 32'(led[n]);
    if (high !== expected) $fatal(1, "LED%0d is high for %0d of 256, not %0d", n, high, expected);
  endtask

  initial begin
    write(8'h05, 8'h09);
    write(8'h06, 8'h3F);
    write(8'h08, 8'h7F);
    write(8'h09, 8'h00);
    write(8'h02, 8'h2D);
    write(8'h13, 8'h05);
    #500_000;
    for (int n = 1; n <= 4; n++) expect_tenths_of_ma(n, 2);
    expect_tenths_of_ma(5, 20);
    expect_tenths_of_ma(6, 128);
    expect_tenths_of_ma(7, 0);
    expect_tenths_of_ma(8, 256);
    if (ldo_en !== 4'h5) $fatal(1, "the regulators' enables are %b", ldo_en);
    $display("  icarus  the example board takes writes and dims its LEDs");
    $finish(0);
  end

endmodule
