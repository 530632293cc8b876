// For sdc_instance.tcl.

module two_chips (clock, reset, scl, sda);
  input clock, reset, scl, sda;

  bd6184 u_first (.clk_i(clock), .por_ni(reset), .resetb_ni(reset), .scl_i(scl), .sda_i(sda));
  bd6184 u_second (.clk_i(clock), .por_ni(reset), .resetb_ni(reset), .scl_i(scl), .sda_i(sda));
endmodule
