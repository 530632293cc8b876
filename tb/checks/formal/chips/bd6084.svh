// What chip.sv must know of BD6084.
`define IS_READ_ONLY(address) (address == 8'h0C)
`define WITNESS_REGISTER 8'h02
`define WITNESS_VALUE 8'h01  // MLEDEN
