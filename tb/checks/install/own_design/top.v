module top (
    input wire clk
);
  reg [2:0] edges = 0;
  always @(posedge clk) begin
    edges <= edges + 1;
    if (edges == 5 && $time == 11) $finish;
  end
endmodule
