// Fits the top named by `CHIP to three pins for place and route. Every port meets a flip-flop, so
// nothing is optimised away, and the paths to and from the ports count towards Fmax.

module wrapper (
    input  wire clk_i,
    input  wire serial_i,
    output wire serial_o
);

  `define OUTPUT_NET wire
  `include "ports.svh"

  // Kept apart, so that it is optimised and counted as if it stood alone.
  (* keep_hierarchy *) `CHIP chip (.*);

  reg [OUTPUTS-1:0] signature_q;

  always @(posedge clk_i) begin
    inputs      <= {inputs[INPUTS-2:0], serial_i};
    signature_q <= {signature_q[OUTPUTS-2:0], 1'b0} ^ outputs;
  end

  assign serial_o = signature_q[OUTPUTS-1];

endmodule
