// The sixteen registers IU0 to IUF, and the main current that they give for an ambient level.

`default_nettype none

module bdled_alc_table #(
    parameter [7:0] BASE = 8'h0E  // IU0's address
) (
    input  wire       clk_i,
    input  wire       rst_ni,
    // The register port. peek_data_o is 0 at other addresses.
    input  wire       write_i,
    input  wire [7:0] addr_i,
    input  wire [6:0] wdata_i,
    input  wire [7:0] peek_addr_i,
    output wire [7:0] peek_data_o,
    input  wire [3:0] level_i,
    output wire [6:0] current_o
);

  // This runs only at elaboration, where coverage is not counted.
  // verilator coverage_off
  function [6:0] reset_value(input integer index);
    case (index)
      0:       reset_value = 7'h11;
      1:       reset_value = 7'h13;
      2:       reset_value = 7'h15;
      3:       reset_value = 7'h18;
      4:       reset_value = 7'h1E;
      5:       reset_value = 7'h25;
      6:       reset_value = 7'h2F;
      7:       reset_value = 7'h3B;
      8:       reset_value = 7'h48;
      9:       reset_value = 7'h56;
      10:      reset_value = 7'h5F;
      default: reset_value = 7'h63;
    endcase
  endfunction
  // verilator coverage_on

  wire [6:0] current[0:15];

  genvar level;
  generate
    for (level = 0; level < 16; level = level + 1) begin : g_level
      localparam [7:0] ADDR = BASE + level;
      localparam [6:0] RESET = reset_value(level);

      reg [6:0] iu_q;

      always @(posedge clk_i or negedge rst_ni) begin
        if (!rst_ni) iu_q <= RESET;
        else if (write_i && addr_i == ADDR) iu_q <= wdata_i;
      end

      assign current[level] = iu_q;
    end
  endgenerate

  wire [7:0] peek_level = peek_addr_i - BASE;

  assign peek_data_o = peek_level < 8'd16 ? {1'b0, current[peek_level[3:0]]} : 8'h00;
  assign current_o   = current[level_i];

endmodule

`default_nettype wire
