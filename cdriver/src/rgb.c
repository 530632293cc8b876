/* The two RGB sequencers. */
#include "core.h"

#define CYCLE_UNIT_CYCLES 131072UL
#define START_CYCLES 16384UL
#define FULL_SCALE_UA_KOHM 3048000UL

enum {
    BOTH = BDLED_RGB1 | BDLED_RGB2,
    OUTPUTS = BDLED_R2GPO | BDLED_G2GPO | BDLED_B2GPO,
    MIN_RISET_KOHM = 100, /* less would allow more than MAX_UA */
    MAX_RISET_KOHM = 1000,
    MAX_UA = 30480,
    STEPS = 127,
    WHITE_STEP_KOHM = 120, /* with this RISET, a step is that of a white LED */
    CYCLE_UNIT_MS = 131,
    STEADY_WAVE = 7, /* bdled_wave is the chip's code XOR this, so that its 0 is steady */
    COLORS = 3,
    REGISTERS = 1 + 3 * COLORS, /* the times, then each colour's two currents and its wave */
    RISE_SHIFT = 4,
    FALL_SHIFT = 6,
    CONTROL_RUN = 1,
    CONTROL_ONCE = 2,
    CONTROL_GATE = 4
};

static const uint16_t cycles[] = {1, 4, 8, 16, 32, 64, 96, 128};

/* Has the next flush stop these LEDs before it writes anything else. */
static void stop(bdled *dev, uint32_t rgbs) {
    for (unsigned i = 0; i < 2; i++) {
        if (rgbs >> i & 1) {
            bdled_put(dev, ROLE_RGB_CONTROL + i, 0);
            dev->rgb_hold |= (uint8_t)dev->chip->fields[ROLE_RGB_CONTROL + i];
            dev->side_load = (uint16_t)(dev->side_load - dev->rgb_load[i]);
            dev->rgb_load[i] = 0;
        }
    }
    dev->timers_us[BDLED_TIMER_RGB] = 0;
}

bdled_status bdled_rgb_configure(bdled *dev, const bdled_rgb_config *config) {
    TRY(bdled_check(dev, BDLED_HAS_RGB));
    if (!config || config->riset_kohm < MIN_RISET_KOHM || config->riset_kohm > MAX_RISET_KOHM ||
        ((unsigned)config->supply[0] | (unsigned)config->supply[1]) > BDLED_PUMP_RGB ||
        (config->outputs & ~(uint32_t)OUTPUTS)) {
        return BDLED_BAD_ARGUMENT;
    }
    stop(dev, BOTH);
    dev->riset_kohm = (uint16_t)config->riset_kohm;
    bdled_put(dev, ROLE_RGB_SUPPLY, config->supply[0]);
    bdled_put(dev, ROLE_RGB_SUPPLY + 1, config->supply[1]);
    bdled_put(dev, ROLE_RGB_OUTPUTS, (unsigned)config->outputs / BDLED_R2GPO);
    return bdled_flush(dev);
}

bdled_status bdled_rgb_stop(bdled *dev, uint32_t rgbs) {
    TRY(bdled_check(dev, BDLED_HAS_RGB));
    if (!rgbs || rgbs > BOTH) {
        return BDLED_BAD_ARGUMENT;
    }
    stop(dev, rgbs);
    return bdled_flush(dev);
}

static int ramp_code(uint32_t ms, int cycle) {
    return ms > UINT16_MAX
               ? -1
               : bdled_nearest(ms * 16, cycles[cycle] * (uint32_t)CYCLE_UNIT_MS, bdled_paces, 4);
}

/* False if the chip cannot play the pattern. */
static bool encode(const bdled_rgb_pattern *pattern, uint32_t riset_kohm, uint8_t *bytes) {
    int cycle = bdled_nearest(pattern->cycle_ms, CYCLE_UNIT_MS, cycles, 8);
    if (cycle < 0) {
        return false;
    }
    int rise = ramp_code(pattern->rise_ms, cycle);
    int fall = ramp_code(pattern->fall_ms, cycle);
    bool valid = rise >= 0 && fall >= 0;
    *bytes++ =
        (uint8_t)((unsigned)fall << FALL_SHIFT | (unsigned)rise << RISE_SHIFT | (unsigned)cycle);
    for (const bdled_color *color = pattern->colors; color < pattern->colors + COLORS; color++) {
        for (unsigned i = 0; i < 2; i++) {
            int steps = bdled_steps(color->ua[i] * riset_kohm, FULL_SCALE_UA_KOHM, STEPS);
            valid = valid && steps >= 0 && color->ua[i] <= MAX_UA;
            *bytes++ = (uint8_t)steps;
        }
        valid = valid && (unsigned)color->wave <= BDLED_WAVE_11221111;
        *bytes++ = (uint8_t)(color->wave ^ STEADY_WAVE);
    }
    return valid;
}

/* Each colour on the pump at its higher current. Supply code n puts the last n colours there. */
static unsigned pump_load(const bdled *dev, unsigned index, const uint8_t *bytes) {
    uint32_t steps = 0;
    bytes += REGISTERS;
    for (unsigned count = bdled_get(dev, ROLE_RGB_SUPPLY + index); count; count--) {
        bytes -= 3;
        steps += bytes[0] > bytes[1] ? bytes[0] : bytes[1];
    }
    return bdled_divide(steps * WHITE_STEP_KOHM + dev->riset_kohm - 1, dev->riset_kohm);
}

bdled_status bdled_rgb_play(bdled *dev, uint32_t rgbs, const bdled_rgb_pattern *pattern) {
    TRY(bdled_check(dev, BDLED_HAS_RGB));
    if (!dev->riset_kohm) {
        return BDLED_UNSUPPORTED;
    }
    uint8_t bytes[REGISTERS];
    if (!rgbs || rgbs > BOTH || !pattern || !encode(pattern, dev->riset_kohm, bytes)) {
        return BDLED_BAD_ARGUMENT;
    }
    uint16_t loads[2];
    int gain = 0;
    for (unsigned i = 0; i < 2; i++) {
        loads[i] = rgbs >> i & 1 ? (uint16_t)pump_load(dev, i, bytes) : dev->rgb_load[i];
        gain += loads[i] - dev->rgb_load[i];
    }
    TRY(bdled_make_room(dev, dev->target, gain));

    unsigned control = (pattern->once ? CONTROL_ONCE : CONTROL_RUN) | pattern->gated * CONTROL_GATE;
    for (unsigned i = 0; i < 2; i++) {
        dev->rgb_load[i] = loads[i];
        if (rgbs >> i & 1) {
            unsigned first = FIELD_ADDRESS(dev->chip->fields[ROLE_RGB_TIME + i]);
            for (unsigned n = 0; n < REGISTERS; n++) {
                bdled_update(dev, first + n, 0xFF, bytes[n]);
            }
            /* By way of 0, so that the start is sent even if the LED had the same bits before. */
            bdled_put(dev, ROLE_RGB_CONTROL + i, 0);
            bdled_put(dev, ROLE_RGB_CONTROL + i, control);
            dev->rgb_hold |= (uint8_t)dev->chip->fields[ROLE_RGB_CONTROL + i];
        }
    }
    /* A fall may follow the cycle's last eighth. */
    uint32_t sixteenths = 16U + bdled_paces[bytes[0] >> FALL_SHIFT];
    uint32_t length = CYCLE_UNIT_CYCLES / 16 * cycles[bytes[0] & 7] * sixteenths + START_CYCLES;
    bdled_start_timer(dev, BDLED_TIMER_RGB, pattern->once ? length : 0);

    bdled_status status = bdled_flush(dev);
    /* The chip clears a single cycle's bit, so it must not stay here to be sent again. */
    dev->shadow[FIELD_ADDRESS(dev->chip->fields[ROLE_RGB_CONTROL])] &=
        (uint8_t) ~(CONTROL_ONCE * 0x11);
    return status;
}
