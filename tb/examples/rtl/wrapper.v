// A wrapper to copy. It gives a design the port names of one of our tops, here BD6184's. Leave out the
// ports that your design lacks, and the checks that need them are skipped.
//
//   bdled-sim run VECTORS --chip bd6184 --rtl wrapper.f --top wrapper

`default_nettype none

module wrapper #(
    parameter integer CLK_HZ = 12_000_000
) (
    // These six must be there.
    input  wire       clk_i,
    input  wire       por_ni,
    input  wire       resetb_ni,
    input  wire       scl_i,
    input  wire       sda_i,
    output wire       sda_oe_o,
    // docs/rtl.md lists the others.
    output wire       ldo1_en_o,
    output wire [3:0] ldo1_sel_o
);

  wire sda_out;

  my_regulator #(
      .MHZ(CLK_HZ / 1_000_000)
  ) u_design (
      .clock  (clk_i),
      .reset  (!por_ni),
      .nreset (resetb_ni),
      .scl_in (scl_i),
      .sda_in (sda_i),
      .sda_out(sda_out),
      .enable (ldo1_en_o),
      .voltage(ldo1_sel_o)
  );

  assign sda_oe_o = !sda_out;

endmodule

`default_nettype wire
