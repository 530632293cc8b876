// The ports of all five tops but clk_i, for `.*`, gathered in `inputs` and `outputs`. The order is
// that of a recording (record.c). The includer defines OUTPUT_NET, the net type of the outputs.

localparam integer INPUTS = 35, OUTPUTS = 174;

reg [INPUTS-1:0] inputs;

wire por_ni, resetb_ni, scl_i, sda_i, wpwmin_i, osync_i, flashcnt_i, rgb1cnt_i, rgb2cnt_i, clk32k_i;
wire reg1en_i, reg2en_i, reg1md_i, reg2md_i, reg2vsel_i, too_hot_i, cooled_i, pump_up_i, pump_down_i;
wire [3:0] gpio_i, vbat_above_i;
wire [7:0] adc_i;

assign {
  por_ni, resetb_ni, scl_i, sda_i, wpwmin_i, osync_i, flashcnt_i, rgb1cnt_i, rgb2cnt_i, clk32k_i,
  reg1en_i, reg2en_i, reg1md_i, reg2md_i, reg2vsel_i, too_hot_i, cooled_i, pump_up_i, pump_down_i,
  gpio_i, vbat_above_i, adc_i
} = inputs;

`OUTPUT_NET [8:0] led1_o, led2_o, led3_o, led4_o, led5_o, led6_o, led7_o, led8_o;
`OUTPUT_NET [6:0] r1_o, g1_o, b1_o, r2_o, g2_o, b2_o;
`OUTPUT_NET [5:0] ledfl_o;
`OUTPUT_NET [3:0] ldo1_sel_o, ldo2_sel_o, ldo3_sel_o, ldo4_sel_o, gpio_o, gpio_oe_o;
`OUTPUT_NET [2:0] rgb1_on_vout_o, rgb2_on_vout_o, rgb2_gpo_oe_o, pump_ratio_o;
`OUTPUT_NET [1:0] vout_sel_o;
`OUTPUT_NET ldo1_en_o, ldo2_en_o, ldo3_en_o, ldo4_en_o, ldo1_normal_o, ldo2_normal_o, ldo2_low_o;
`OUTPUT_NET sbias_en_o, sbias_low_o, gc1_o, gc2_o, kblt_o, kblt_oe_o, intb_oe_o, vout_fixed_o;
`OUTPUT_NET sda_oe_o;

wire [OUTPUTS-1:0] outputs = {
  ldo1_normal_o, ldo2_normal_o,
  led1_o, led2_o, led3_o, led4_o, led5_o, led6_o, led7_o, led8_o,
  r1_o, g1_o, b1_o, r2_o, g2_o, b2_o,
  ldo1_en_o, ldo1_sel_o, ldo2_en_o, ldo2_sel_o, ldo3_en_o, ldo3_sel_o, ldo4_en_o, ldo4_sel_o,
  ledfl_o, rgb2_on_vout_o, rgb1_on_vout_o, rgb2_gpo_oe_o, gpio_o, gpio_oe_o, pump_ratio_o, vout_sel_o,
  ldo2_low_o, sbias_en_o, sbias_low_o, gc1_o, gc2_o, kblt_o, kblt_oe_o, intb_oe_o, vout_fixed_o,
  sda_oe_o
};
