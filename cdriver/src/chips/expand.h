/* Expands the register list REGISTER_LIST into a constant for each field, and `reset_values`. */
#include "../chip.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* The members of a bdled_chip that point to the tables of its file. */
#define CHIP_TABLES                                                                                \
    .fields = fields, .reset_values = reset_values, .register_count = COUNT(reset_values),         \
    .spans = spans, .span_count = COUNT(spans), .groupings = groupings,                            \
    .grouping_count = COUNT(groupings)

/* The members that follow from the white LEDs' range, the pump's rating and the oscillator. */
#define CHIP_RATINGS(top_ua, step_count, rating_ma, slowest_khz)                                   \
    .info.max_ua = (top_ua), .info.steps = (step_count), .info.pump_ma = (rating_ma),              \
    .pump_steps = 1000L * (rating_ma) * (step_count) / (top_ua),                                   \
    .slow_cycles_us = (32000 - 1 + (slowest_khz)) / (slowest_khz)

#define REGISTER(at, name, access, reset, ...) __VA_ARGS__
#define FIELD(at, name, high, low, scale, summary)                                                 \
    name = (at) << 8 | ((2 << (high)) - (1 << (low))),
enum {
#include REGISTER_LIST
};
#undef REGISTER
#undef FIELD

#define REGISTER(at, name, access, reset, fields) [at] = (reset),
static const uint8_t reset_values[] = {
#include REGISTER_LIST
};
#undef REGISTER
