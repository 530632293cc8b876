// Stand-ins for the cells of the iCE40 and of Yosys, so that lint needs only Verilator. Each has
// just the ports that the project connects.

module SB_IO #(parameter [5:0] PIN_TYPE = 0) (
    inout  wire PACKAGE_PIN,
    input  wire OUTPUT_ENABLE, D_OUT_0,
    output wire D_IN_0
);
  wire [5:0] unused_type = PIN_TYPE;
  assign PACKAGE_PIN = OUTPUT_ENABLE ? D_OUT_0 : 1'bz;
  assign D_IN_0 = PACKAGE_PIN;
endmodule

module \$anyseq #(parameter WIDTH = 1) (output wire [WIDTH-1:0] Y);
  assign Y = 0;
endmodule

module \$assert (input wire A, EN);
  wire unused_inputs = A && EN;
endmodule

module \$bmux #(parameter WIDTH = 1, S_WIDTH = 1) (
    input  wire [(WIDTH << S_WIDTH)-1:0] A,
    input  wire [S_WIDTH-1:0] S,
    output wire [WIDTH-1:0] Y
);
  assign Y = A[S*WIDTH+:WIDTH];
endmodule
