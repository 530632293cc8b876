// Whenever `when` is true, `holds` must be. The cover shows that `when` can come about after
// power-on, so that no property is vacuous.
`define PROPERTY(name, when, holds) \
  always @* begin \
    name: assert (!(when) || (holds)); \
    name``_applies: cover (when); \
  end

// A further situation that must be reachable.
`define COVER(name, when) always @* name: cover (when);

// Low until the first clock edge. The RTL's flip-flops start with any values.
`define POWER_ON_RESET(name) \
  reg name = 1'b0; \
  always @(posedge clk_i) name <= 1'b1;

// A signal's value before the last edge.
`define PAST(name, width, value) \
  reg [width-1:0] name = 0; \
  always @(posedge clk_i) name <= value;

// A signal inside the RTL. Yosys has no hierarchical references, but joins a `hierconn` wire to the
// signal whose path is its name.
`define PROBE(name, width, path) \
  (* hierconn *) wire [width-1:0] path ; \
  wire [width-1:0] name = path ;
