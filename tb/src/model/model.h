/* The seam between a board and the core on it. The names follow the ports of the tops. */
#ifndef MODEL_H
#define MODEL_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The timebase counts oscillator cycles in a phase of this many bits, with this many of fraction.
 */
enum { MODEL_PHASE_BITS = 38, MODEL_FRACTION_BITS = 24 };
#define MODEL_PHASE_MASK ((UINT64_C(1) << MODEL_PHASE_BITS) - 1)

enum { MODEL_BUS_TEXT = 32, MODEL_FIELDS_TEXT = 96 };

typedef struct model model;

typedef struct {
    bool por_n, resetb, scl, sda;
    bool wpwmin, osync, flashcnt, rgb1cnt, rgb2cnt, clk32k;
    bool reg1en, reg2en, reg1md, reg2md, reg2vsel;
    bool too_hot, cooled, pump_up, pump_down, vbat_low;
    uint8_t gpio, adc, vbat_above;
} model_inputs;

typedef struct {
    uint16_t led[8];
    uint8_t ledfl;
    uint8_t rgb[6];
    uint8_t rgb_on_vout; /* a bit for each of rgb[] */
    uint8_t rgb2_gpo_oe;
    bool ldo_en[4], ldo_normal[2];
    uint8_t ldo_sel[4];
    bool ldo2_low, sbias_en, sbias_low, gc1, gc2, kblt, kblt_oe, intb_oe;
    uint8_t gpio, gpio_oe;
    uint8_t pump_ratio;
    bool vout_fixed;
    uint8_t vout_sel;
    bool fading_down, ambient_ready, sensing;
    uint8_t ambient;
} model_outputs;

/* One rising edge of the clock, and what was skipped before it. */
typedef struct {
    uint64_t step, jump;  /* of the timebase: for this edge, and for the skipped ones */
    bool clk32k;          /* the synchronised level, while 32KIN is jumped over */
    uint8_t clk32k_rises; /* beside one that this level shows */
} model_edge;

enum { MODEL_ANY_RISES = 0x1FF };

/* What is looked at after every edge. */
typedef struct {
    uint64_t phase;
    uint16_t awaited;    /* bit k: some block waits for the next multiple of 2^k cycles */
    uint16_t idle_rises; /* so many of 32KIN will only be counted, or MODEL_ANY_RISES */
    bool busy;           /* the next edge matters */
    bool bus_busy;       /* it matters to the I2C target */
    bool sda_oe;
    bool changed; /* the edge changed model_outputs */
} model_status;

/* What a trace shows beside the RTL. */
typedef struct {
    const double *signals; /* indexed by bdled_sim_signal */
    char bus[MODEL_BUS_TEXT + 1];
    char bus_fields[MODEL_FIELDS_TEXT + 1];
    bool are_new, bus_is_new; /* the signals, and the two texts, since the last dump */
    bool pins_moved;          /* since the last edge */
    bool clock;
    uint16_t oscillator_cycles;
    uint64_t step, jump; /* of the next edge, whose enables show before it */
} model_labels;

typedef struct {
    /* Why its edges may not be skipped, and how to mend that; or NULL. */
    const char *doubt;
    bool jumps_over_pins; /* the proofs for 32KIN and WPWMIN cover it too */

    /* A seed other than 0 fills the flip-flops at random. NULL if memory ran out. */
    model *(*create)(uint32_t seed, bool traceable);
    void (*destroy)(model *chip);
    void (*drive)(model *chip, const model_inputs *inputs);
    void (*clock)(model *chip, const model_edge *edge, model_status *status);
    /* An edge for the I2C target alone. With this NULL, every edge is a whole one. */
    void (*clock_bus)(model *chip, bool scl, bool sda, model_status *status);
    void (*read_outputs)(const model *chip, model_outputs *outputs);
    uint8_t (*peek)(model *chip, uint8_t reg);
    bool (*open_trace)(model *chip, const char *path);
    /* Times must rise from call to call. */
    void (*trace)(model *chip, uint64_t time_ns, const model_labels *labels);
    void (*close_trace)(model *chip);
} model_class;

#ifdef __cplusplus
}
#endif

#endif
