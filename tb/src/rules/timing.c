#include "rules/timing.h"

#include <stdio.h>

static const struct {
    const char *name;
    int64_t minimum_ns;
} limits[TIMING_COUNT] = {
    [TIMING_PERIOD] = {"fSCL", 2500},
    [TIMING_LOW] = {"tLOW", 1300},
    [TIMING_HIGH] = {"tHIGH", 600},
    [TIMING_START_HOLD] = {"tHD;STA", 600},
    [TIMING_START_SETUP] = {"tSU;STA", 600},
    /* The table says 0, and a target bridges the 300 ns that SCL may take to fall. */
    [TIMING_DATA_HOLD] = {"tHD;DAT", -300},
    [TIMING_DATA_SETUP] = {"tSU;DAT", 100},
    [TIMING_STOP_SETUP] = {"tSU;STO", 600},
    [TIMING_BUS_FREE] = {"tBUF", 1300},
};

static void describe(const timing_miss *miss, const char *lead, char *text, size_t size) {
    const char *name = limits[miss->parameter].name;
    double measured = (double)miss->measured_ns;
    double limit = (double)limits[miss->parameter].minimum_ns;
    if (miss->parameter == TIMING_PERIOD) {
        snprintf(text, size, "%s%s is %.4g kHz, above the maximum of %g kHz.", lead, name,
                 1e6 / measured, 1e6 / limit);
    } else {
        snprintf(text, size, "%s%s is %g ns, below the minimum of %g ns.", lead, name, measured,
                 limit);
    }
}

static void report(timing *rule, const timing_miss *miss) {
    char text[96] = "";
    unsigned bit = 1U << miss->parameter;
    if (rule->violations->entries[RULE_I2C_TIMING].count == 0) {
        rule->named = bit;
        describe(miss, "", text, sizeof text);
    } else if ((rule->named & bit) == 0) {
        rule->named |= bit;
        describe(miss, " Also, ", text, sizeof text);
        violations_extend(rule->violations, RULE_I2C_TIMING, text);
    }
    violations_add(rule->violations, RULE_I2C_TIMING, miss->time_ns,
                   "%s Slow the controller down to Fast-mode timing.", text);
}

void timing_set_mode(timing *rule, timing_mode mode) {
    for (size_t i = 0; mode == TIMING_REPORT && i < rule->held_count; i++) {
        report(rule, &rule->held[i]);
    }
    rule->held_count = 0;
    rule->mode = mode;
}

void timing_check(timing *rule, timing_parameter parameter, int64_t measured_ns, uint64_t time_ns) {
    if (measured_ns + rule->error_ns >= limits[parameter].minimum_ns) {
        return;
    }
    const timing_miss miss = {parameter, measured_ns, time_ns};
    if (rule->mode == TIMING_REPORT) {
        report(rule, &miss);
    } else if (rule->mode == TIMING_HOLD_BACK && rule->held_count < TIMING_MOST_HELD) {
        rule->held[rule->held_count++] = miss;
    }
}
