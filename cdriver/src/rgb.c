/* The two RGB sequencers. */
#include "bus.h"
#include "commit.h"
#include "load.h"
#include "timers.h"
#include "units.h"

#define FULL_SCALE_UA_KOHM UINT32_C(3048000)

/* For each unit of a cycle: the cycle, and a last fall of a quarter of it. */
#define PLAYING_US SLOWEST_US(UINT32_C(131072) * 5 / 4)
#define STARTING_US SLOWEST_US(16384)

enum {
    BOTH = BDLED_RGB1 | BDLED_RGB2,
    ALL_OUTPUTS = BDLED_R2GPO | BDLED_G2GPO | BDLED_B2GPO,
    MIN_RISET_KOHM = 100, /* less would allow more than 30.48 mA */
    STEPS = 127,
    WHITE_STEP_KOHM = 120, /* with this RISET, a step is that of a white LED */
    CYCLE_UNIT_MS = 131,
    SLOPE_CODES = 4,
    STEADY_WAVE = 7 /* bdled_wave is the chip's code XOR this, so that its 0 is steady */
};

static const uint16_t cycles[] = {1, 4, 8, 16, 32, 64, 96, 128};

/* In these, `index` is 0 for RGB1 and 1 for RGB2. */
static unsigned pattern_role(unsigned index, unsigned field) {
    return ROLE_RGB_PATTERNS + index * PATTERN_FIELDS + field;
}

static unsigned color_field(unsigned color, unsigned field) {
    return PATTERN_COLORS + color * COLOR_FIELDS + field;
}

static uint32_t peak_code(const bdled *dev, unsigned index, unsigned color) {
    unsigned role = pattern_role(index, color_field(color, 0));
    unsigned first = bdled_get(dev, role + COLOR_CURRENT1);
    bool is_steady = bdled_get(dev, role + COLOR_WAVE) == STEADY_WAVE;
    return is_steady ? first : bdled_max(first, bdled_get(dev, role + COLOR_CURRENT2));
}

/* What this set of LEDs may draw from the pump, rounded up. */
static unsigned pump_load(const bdled *dev, unsigned rgbs) {
    uint32_t codes = 0;
    for (unsigned index = 0; index < RGB_LEDS; index++) {
        unsigned first_on_pump = RGB_COLORS - bdled_get(dev, ROLE_RGB_SUPPLY + index);
        unsigned outputs = index == 1 ? bdled_get(dev, ROLE_RGB_OUTPUTS) : 0;
        for (unsigned color = first_on_pump; color < RGB_COLORS; color++) {
            if (rgbs >> index & 1 && !(outputs >> color & 1)) {
                codes += peak_code(dev, index, color);
            }
        }
    }
    return bdled_divide(codes * WHITE_STEP_KOHM + dev->riset_kohm - 1, dev->riset_kohm);
}

/* Books the load of the LEDs that will play. Any single cycle from before ends with this call. */
static bdled_status book_load(bdled *dev, unsigned rgbs, bdled_rgb_mode mode) {
    unsigned repeating = mode == BDLED_RGB_REPEAT ? rgbs : 0;
    for (unsigned index = 0; index < RGB_LEDS; index++) {
        repeating |= (bdled_get(dev, ROLE_RGB_REPEAT + index) << index) & ~rgbs;
    }
    unsigned load = pump_load(dev, mode == BDLED_RGB_ONCE ? repeating | rgbs : repeating);
    if (mode != BDLED_RGB_STOP) {
        TRY(bdled_make_room(dev, dev->fade.top, dev->load.sub + load));
    }
    dev->load.rgb_repeating = (uint16_t)pump_load(dev, repeating);
    dev->load.rgb_once = (uint16_t)(load - dev->load.rgb_repeating);
    return BDLED_OK;
}

static bdled_status play(bdled *dev, unsigned rgbs, bdled_rgb_mode mode, bool gated) {
    TRY(book_load(dev, rgbs, mode));
    uint32_t longest_cycle = 0;
    for (unsigned index = 0; index < RGB_LEDS; index++) {
        if (rgbs >> index & 1) {
            dev->paused |= RGB_ROLES(index);
            bdled_put(dev, ROLE_RGB_REPEAT + index, mode == BDLED_RGB_REPEAT);
            bdled_put(dev, ROLE_RGB_ONCE + index, mode == BDLED_RGB_ONCE);
            bdled_put(dev, ROLE_RGB_GATED + index, gated);
            unsigned cycle = bdled_get(dev, pattern_role(index, PATTERN_CYCLE));
            longest_cycle = bdled_max(longest_cycle, cycles[cycle]);
        }
    }
    dev->timers_us[TIMER_RGB_ONCE] = STARTING_US + longest_cycle * PLAYING_US;
    bdled_status status = bdled_flush(dev);
    /* The chip clears a single cycle's bit, so it must not stay here to be sent again. */
    unsigned once = bdled_field(dev, ROLE_RGB_ONCE) | bdled_field(dev, ROLE_RGB_ONCE + 1);
    dev->shadow[FIELD_ADDRESS(once)] &= (uint8_t)~FIELD_MASK(once);
    return status == BDLED_OK ? bdled_commit(dev) : status;
}

static bdled_status check_configured(const bdled *dev) {
    TRY(bdled_check(dev, ROLE_RGB_OUTPUTS));
    return dev->riset_kohm ? BDLED_OK : BDLED_UNSUPPORTED;
}

bdled_status bdled_rgb_play(bdled *dev, uint32_t rgbs, bdled_rgb_mode mode, bool gated) {
    TRY(check_configured(dev));
    if (rgbs == 0 || rgbs > BOTH || (unsigned)mode > BDLED_RGB_ONCE) {
        return BDLED_BAD_ARGUMENT;
    }
    return play(dev, (unsigned)rgbs, mode, gated);
}

bdled_status bdled_rgb_configure(bdled *dev, const bdled_rgb_config *config) {
    if (!config || config->riset_kohm < MIN_RISET_KOHM ||
        config->outputs & ~(uint32_t)ALL_OUTPUTS) {
        return BDLED_BAD_ARGUMENT;
    }
    TRY(bdled_check(dev, ROLE_RGB_OUTPUTS));
    const bdled_setting settings[] = {
        {ROLE_RGB_SUPPLY, config->supply[0]},
        {ROLE_RGB_SUPPLY + 1, config->supply[1]},
        {ROLE_RGB_OUTPUTS, config->outputs / BDLED_R2GPO},
    };
    TRY(bdled_put_all(dev, settings, COUNT(settings)));
    dev->riset_kohm = config->riset_kohm;
    return play(dev, BOTH, BDLED_RGB_STOP, false);
}

static unsigned current_code(const bdled *dev, uint32_t ua) {
    return bdled_steps(ua * dev->riset_kohm, FULL_SCALE_UA_KOHM, STEPS);
}

bdled_status bdled_rgb_load(bdled *dev, uint32_t rgb, const bdled_rgb_pattern *pattern) {
    TRY(check_configured(dev));
    if (!pattern || (rgb != BDLED_RGB1 && rgb != BDLED_RGB2)) {
        return BDLED_BAD_ARGUMENT;
    }
    unsigned cycle = bdled_nearest(pattern->cycle_ms, CYCLE_UNIT_MS, cycles, COUNT(cycles));
    if (cycle == NO_CODE) {
        return BDLED_BAD_ARGUMENT;
    }
    uint32_t sixteenth_ms = cycles[cycle] * (uint32_t)(CYCLE_UNIT_MS / 16);
    bdled_setting fields[PATTERN_FIELDS];
    fields[PATTERN_CYCLE].code = cycle;
    fields[PATTERN_RISE].code = bdled_nearest_doubling(pattern->rise_ms, sixteenth_ms, SLOPE_CODES);
    fields[PATTERN_FALL].code = bdled_nearest_doubling(pattern->fall_ms, sixteenth_ms, SLOPE_CODES);
    for (unsigned i = 0; i < RGB_COLORS; i++) {
        const bdled_color *color = &pattern->colors[i];
        fields[color_field(i, COLOR_CURRENT1)].code = current_code(dev, color->ua[0]);
        fields[color_field(i, COLOR_CURRENT2)].code = current_code(dev, color->ua[1]);
        fields[color_field(i, COLOR_WAVE)].code = color->wave ^ STEADY_WAVE;
    }
    for (unsigned field = 0; field < PATTERN_FIELDS; field++) {
        fields[field].role = pattern_role(rgb == BDLED_RGB1 ? 0 : 1, field);
    }
    TRY(bdled_put_all(dev, fields, PATTERN_FIELDS));
    return play(dev, (unsigned)rgb, BDLED_RGB_STOP, false);
}
