// What chip.sv must know of BD6086.
`define IS_READ_ONLY(address) (address == 8'h0A || address == 8'h0D || address == 8'h24)
`define WITNESS_REGISTER 8'h25
`define WITNESS_VALUE 8'h02  // RGB1OS
