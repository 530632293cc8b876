/* The list of broken rules: one entry for each, with a count. */
#ifndef VIOLATIONS_H
#define VIOLATIONS_H

#include "bdled_sim.h"

typedef enum {
    RULE_UNDEFINED_REGISTER,
    RULE_RESERVED_BIT,
    RULE_RESERVED_VALUE,
    RULE_READ_WRITE_ONLY,
    RULE_WRITE_READ_ONLY,
    RULE_REGROUP_WHILE_LIT,
    RULE_KEY_THRESHOLD,
    RULE_PWM_PULSE,
    RULE_UNMASK_EARLY,
    RULE_CLK32K_RANGE,
    RULE_ACCESS_IN_RESET,
    RULE_READ_NOT_NACKED,
    RULE_I2C_TIMING,
    /* The rest are warnings. */
    RULE_RESET_PULSE,
    RULE_FADE_CUT,
    RULE_AMBIENT_NOT_READY,
    RULE_RGB_RESTART,
    RULE_PUMP_OVERLOAD,
    RULE_SUPPLY_RANGE,
    RULE_RGB_OVERCURRENT,
    RULE_GPO_WHILE_LIT,
    RULE_ONE_SHOT_IGNORED,
    RULE_COUNT
} rule_id;

enum { VIOLATION_MESSAGE_SIZE = 768 };

typedef struct {
    bdled_sim_violation entries[RULE_COUNT];
    char messages[RULE_COUNT][VIOLATION_MESSAGE_SIZE];
    bool allowed[RULE_COUNT];
    rule_id order[RULE_COUNT]; /* the broken ones, earliest first */
    size_t broken;
    void (*emit)(const bdled_sim_event *event, void *user);
    void *user;
} violations;

/* Counts one violation. Only the first one's message is kept. */
__attribute__((format(printf, 4, 5))) void
violations_add(violations *list, rule_id broken, uint64_t time_ns, const char *format, ...);

/* Adds to the message of a rule that is already broken. */
void violations_extend(violations *list, rule_id broken, const char *text);

const bdled_sim_violation *violations_at(const violations *list, size_t index);
uint64_t violations_take(violations *list, const char *name);
bool violations_allow(violations *list, const char *name);

#endif
