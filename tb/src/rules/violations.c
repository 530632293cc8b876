#include "rules/violations.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static const char *const names[RULE_COUNT] = {
    [RULE_UNDEFINED_REGISTER] = "undefined-register",
    [RULE_RESERVED_BIT] = "reserved-bit",
    [RULE_RESERVED_VALUE] = "reserved-value",
    [RULE_READ_WRITE_ONLY] = "read-write-only",
    [RULE_WRITE_READ_ONLY] = "write-read-only",
    [RULE_REGROUP_WHILE_LIT] = "regroup-while-lit",
    [RULE_KEY_THRESHOLD] = "key-threshold",
    [RULE_PWM_PULSE] = "pwm-pulse",
    [RULE_UNMASK_EARLY] = "unmask-early",
    [RULE_CLK32K_RANGE] = "clk32k-range",
    [RULE_ACCESS_IN_RESET] = "access-in-reset",
    [RULE_READ_NOT_NACKED] = "read-not-nacked",
    [RULE_I2C_TIMING] = "i2c-timing",
    [RULE_RESET_PULSE] = "reset-pulse",
    [RULE_FADE_CUT] = "fade-cut",
    [RULE_AMBIENT_NOT_READY] = "ambient-not-ready",
    [RULE_RGB_RESTART] = "rgb-restart",
    [RULE_PUMP_OVERLOAD] = "pump-overload",
    [RULE_SUPPLY_RANGE] = "supply-range",
    [RULE_RGB_OVERCURRENT] = "rgb-overcurrent",
    [RULE_GPO_WHILE_LIT] = "gpo-while-lit",
    [RULE_ONE_SHOT_IGNORED] = "one-shot-ignored",
};

const char *bdled_sim_rule_name(size_t index) {
    return index < RULE_COUNT ? names[index] : NULL;
}

static bool is_named(rule_id candidate, const char *name) {
    return name != NULL && strcasecmp(names[candidate], name) == 0;
}

void violations_add(violations *list, rule_id broken, uint64_t time_ns, const char *format, ...) {
    if (list->allowed[broken]) {
        return;
    }
    bdled_sim_violation *entry = &list->entries[broken];
    if (entry->count == 0) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(list->messages[broken], VIOLATION_MESSAGE_SIZE, format, arguments);
        va_end(arguments);
        *entry = (bdled_sim_violation){.rule = names[broken],
                                       .is_error = broken < RULE_RESET_PULSE,
                                       .time_ns = time_ns,
                                       .message = list->messages[broken]};
        /* Bus timing is judged late, once the address is known. */
        size_t at = list->broken++;
        for (; at > 0 && list->entries[list->order[at - 1]].time_ns > time_ns; at--) {
            list->order[at] = list->order[at - 1];
        }
        list->order[at] = broken;
    }
    entry->count++;
    const bdled_sim_event event = {
        .kind = BDLED_SIM_EVENT_VIOLATION, .time_ns = time_ns, .violation = entry};
    list->emit(&event, list->user);
}

void violations_extend(violations *list, rule_id broken, const char *text) {
    size_t used = strlen(list->messages[broken]);
    snprintf(list->messages[broken] + used, VIOLATION_MESSAGE_SIZE - used, "%s", text);
}

const bdled_sim_violation *violations_at(const violations *list, size_t index) {
    return index < list->broken ? &list->entries[list->order[index]] : NULL;
}

uint64_t violations_take(violations *list, const char *name) {
    for (size_t i = 0; i < list->broken; i++) {
        rule_id broken = list->order[i];
        if (is_named(broken, name)) {
            uint64_t count = list->entries[broken].count;
            list->entries[broken].count = 0;
            list->broken--;
            memmove(&list->order[i], &list->order[i + 1], (list->broken - i) * sizeof(rule_id));
            return count;
        }
    }
    return 0;
}

bool violations_allow(violations *list, const char *name) {
    for (rule_id candidate = 0; candidate < RULE_COUNT; candidate++) {
        if (is_named(candidate, name)) {
            list->allowed[candidate] = true;
            return true;
        }
    }
    return false;
}
