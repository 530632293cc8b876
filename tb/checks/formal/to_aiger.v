// A techmap that prepares a harness for ABC.

// Each assert and cover becomes a wire, named after it, which ABC tries to make high.
(* techmap_celltype = "$assert" *)
module assert_to_wire (input wire A, EN);
  (* keep *) wire hit = EN && !A;
endmodule

(* techmap_celltype = "$cover" *)
module cover_to_wire (input wire A, EN);
  (* keep *) wire hit = EN && A;
endmodule

// Yosys would make a whole barrel shifter of each look-up table, which takes it most of its time.
(* techmap_celltype = "$shiftx" *)
module table_to_mux (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 2, B_WIDTH = 1, Y_WIDTH = 1;
  input wire [A_WIDTH-1:0] A;
  input wire [B_WIDTH-1:0] B;
  output wire [Y_WIDTH-1:0] Y;

  wire _TECHMAP_FAIL_ = B_SIGNED || Y_WIDTH != 1 || A_WIDTH != 2 ** B_WIDTH;
  \$bmux #(.WIDTH(1), .S_WIDTH(B_WIDTH)) _TECHMAP_REPLACE_ (.A(A), .S(B), .Y(Y));
endmodule
