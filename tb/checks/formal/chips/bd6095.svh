// What chip.sv must know of BD6095.
`define IS_READ_ONLY(address) (address == 8'h0D)
`define WITNESS_REGISTER 8'h02
`define WITNESS_VALUE 8'h10  // MLEDEN
