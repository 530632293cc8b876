/* Expands the register list REGISTER_LIST into a constant for each field, and `reset_values`. */
#include "../chip.h"

/* The members of a bdled_chip that point to the tables of its file. */
#define CHIP_TABLES                                                                                \
    .fields = fields, .role_count = COUNT(fields), .reset_values = reset_values,                   \
    .register_count = COUNT(reset_values), .spans = spans, .span_count = COUNT(spans),             \
    .dependencies = dependencies, .dependency_count = COUNT(dependencies), .groupings = groupings, \
    .grouping_count = COUNT(groupings)

/* For the chips whose regulators take all 16 voltages. Assumed: they rise within BD6095's 1 ms. */
#define ADJUSTABLE_REGULATORS(count)                                                               \
    .info.regulators = (count), .voltages = {0xFFFF, 0xFFFF, 0xFFFF, 0xFFFF},                      \
    .regulator_rise_us = 1000

/* The members that follow from the white LEDs' range and the pump's rating. */
#define CHIP_RATINGS(top_ua, step_count, rating_ma)                                                \
    .info.max_ua = (top_ua), .info.steps = (step_count), .info.pump_ma = (rating_ma),              \
    .pump_steps = 1000L * (rating_ma) * (step_count) / (top_ua)

/* For the chips with a slope, whose white LEDs are all alike. */
#define SLOPE_CHIP_RATINGS(rating_ma)                                                              \
    CHIP_RATINGS(25600, 128, rating_ma), .pace_us = SLOWEST_US(256)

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
