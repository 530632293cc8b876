// What chip.sv must know of BD6085.
`define IS_READ_ONLY(address) (1'b0)
`define WITNESS_REGISTER 8'h01
`define WITNESS_VALUE 8'h01  // MLEDEN
