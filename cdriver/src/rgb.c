/* The two RGB sequencers. */
#include "core.h"

#define FULL_SCALE_UA_KOHM 3048000U

enum {
    BOTH = BDLED_RGB1 | BDLED_RGB2,
    MIN_RISET_KOHM = 100, /* less would allow more than 30.48 mA */
    STEPS = 127,
    WHITE_STEP_KOHM = 120, /* with this RISET, a step is that of a white LED */
    CYCLE_UNIT_MS = 131,
    STEADY_WAVE = 7, /* bdled_wave is the chip's code XOR this, so that its 0 is steady */
    COLORS = 3,
    REGISTERS = 1 + 3 * COLORS, /* the times, then each colour's two currents and its wave */
    /* Each LED has a nibble of the control register: bdled_rgb_mode in two bits, then the gate. */
    CONTROL_MODE = 3,
    CONTROL_GATE = 4,
    CONTROL_BITS = 7,
    EACH_NIBBLE = 0x11
};

static SHARED bdled_status check(const bdled *dev, uint32_t rgbs, uint32_t most) {
    TRY(bdled_check(dev, ROLE_RGB_OUTPUTS));
    if (!dev->riset_kohm) {
        return BDLED_UNSUPPORTED;
    }
    return rgbs - 1 < most ? BDLED_OK : BDLED_BAD_ARGUMENT;
}

/* What the LEDs that these control bits start may draw from the pump. */
static SHARED unsigned pump_load(const bdled *dev, unsigned control) {
    const uint8_t *end = &dev->shadow[dev->chip->rgb_control + 1];
    uint32_t steps = 0;
    for (const uint8_t *supply = dev->rgb_supply; control; supply++, control >>= 4) {
        end += REGISTERS;
        /* Supply n has the last n colours on the pump. Each counts with its higher current. */
        const uint8_t *color = end - (ptrdiff_t)3 * *supply;
        for (; color < end && control & CONTROL_MODE; color += 3) {
            steps += color[color[0] < color[1]];
        }
    }
    return bdled_divide(steps * WHITE_STEP_KOHM + dev->riset_kohm - 1, dev->riset_kohm);
}

bdled_status bdled_rgb_play(bdled *dev, uint32_t rgbs, bdled_rgb_mode mode, bool gated) {
    TRY(check(dev, rgbs, (unsigned)mode > BDLED_RGB_ONCE ? 0 : BOTH));
    unsigned nibbles = (unsigned)(rgbs | rgbs << 3) & EACH_NIBBLE;
    unsigned mask = nibbles * CONTROL_BITS;
    uint8_t *control = &dev->shadow[dev->chip->rgb_control];
    unsigned bits = (*control & ~mask) | nibbles * (mode + gated * (unsigned)CONTROL_GATE);
    unsigned load = pump_load(dev, bits);
    TRY(bdled_make_room(dev, dev->target, (int)load - (int)dev->rgb_load));
    dev->rgb_load = (uint16_t)load;

    /* The prelude stops these LEDs, so their bits are news to the chip even if they are the same.
     */
    dev->prelude |= (uint8_t)mask;
    *control &= (uint8_t)~mask;
    bdled_update(dev, dev->chip->rgb_control, 0xFF, bits);
    bdled_status status = bdled_flush(dev);
    /* The chip clears a single cycle's bit, so it must not stay here to be sent again. */
    *control &= (uint8_t) ~(EACH_NIBBLE * BDLED_RGB_ONCE);
    return status;
}

bdled_status bdled_rgb_configure(bdled *dev, const bdled_rgb_config *config) {
    if (!config || config->riset_kohm < MIN_RISET_KOHM || config->outputs % BDLED_R2GPO) {
        return BDLED_BAD_ARGUMENT;
    }
    const uint32_t codes[] = {config->supply[0], config->supply[1], config->outputs / BDLED_R2GPO};
    TRY(bdled_stage(dev, ROLE_RGB1_SUPPLY, codes, COUNT(codes)));
    dev->rgb_supply[0] = (uint8_t)config->supply[0];
    dev->rgb_supply[1] = (uint8_t)config->supply[1];
    dev->riset_kohm = config->riset_kohm;
    return bdled_rgb_play(dev, BOTH, BDLED_RGB_STOP, false);
}

static SHARED unsigned current_code(const bdled *dev, uint32_t ua) {
    return bdled_steps(ua * dev->riset_kohm, FULL_SCALE_UA_KOHM, STEPS);
}

bdled_status bdled_rgb_load(bdled *dev, uint32_t rgb, const bdled_rgb_pattern *pattern) {
    static const uint16_t cycles[] = {1, 4, 8, 16, 32, 64, 96, 128};
    TRY(check(dev, rgb, pattern ? BDLED_RGB2 : 0));
    uint32_t codes[PATTERN_FIELDS];
    codes[0] = bdled_nearest(pattern->cycle_ms, CYCLE_UNIT_MS, cycles, 7);
    uint32_t sixteenth = cycles[codes[0] % COUNT(cycles)] * (uint32_t)(CYCLE_UNIT_MS / 16);
    codes[1] = bdled_nearest(pattern->rise_ms, sixteenth, bdled_paces, 3);
    codes[2] = bdled_nearest(pattern->fall_ms, sixteenth, bdled_paces, 3);
    const bdled_color *color = pattern->colors;
    for (uint32_t *code = codes + 3; code < codes + PATTERN_FIELDS; code += 3, color++) {
        code[0] = current_code(dev, color->ua[0]);
        code[1] = current_code(dev, color->ua[1]);
        code[2] = color->wave ^ STEADY_WAVE;
    }
    unsigned role = ROLE_RGB_PATTERNS + ((unsigned)rgb - 1) * PATTERN_FIELDS;
    TRY(bdled_stage(dev, role, codes, PATTERN_FIELDS));
    return bdled_rgb_play(dev, rgb, BDLED_RGB_STOP, false);
}
