/* Random driver calls, each with what it asks for. */
#include <math.h>

#include "intent.h"

unsigned roll(uint64_t *dice, unsigned count) {
    *dice = *dice * 6364136223846793005U + 1442695040888963407U;
    return (unsigned)(*dice >> 33) % count;
}

/* Often at an end of the range, so that LEDs go off and pumps fill up. */
static uint32_t pick_ua(uint64_t *dice, uint32_t max) {
    unsigned kind = roll(dice, 4);
    return kind == 0 ? 0 : kind == 1 ? 1 + roll(dice, max) : max - roll(dice, max / 20);
}

static unsigned steps_of(uint32_t ua, double step_ua) {
    return ua ? (unsigned)fmax(floor(ua / step_ua + 0.5), 1) : 0;
}

static double pick_white(uint64_t *dice, uint32_t least, uint32_t *ua) {
    double step_ua = is_chip("bd6085") ? 937.5 : 200;
    *ua = pick_ua(dice, is_chip("bd6085") ? 30000 : 25600);
    *ua = *ua < least ? least : *ua;
    return steps_of(*ua, step_ua) * step_ua / 1000;
}

static void set_leds(intent *asked, unsigned leds, double ma) {
    for (unsigned i = 0; i < 9; i++) {
        asked->leds[i] = leds >> i & 1 ? ma : asked->leds[i];
    }
}

static bdled_status backlight(intent *asked, uint64_t *dice) {
    if (bdled_has(wiring.chip, BDLED_HAS_AMBIENT) && roll(dice, 3) == 0) {
        asked->backlight = BACKLIGHT_AUTO;
        asked->sensing = true;
        return bdled_backlight_auto(dev);
    }
    uint32_t ua;
    asked->manual = pick_white(dice, 0, &ua);
    asked->backlight = ua ? BACKLIGHT_MANUAL : BACKLIGHT_OFF;
    return bdled_backlight_set(dev, ua);
}

static bdled_status backlight_fade(intent *asked, uint64_t *dice) {
    (void)asked;
    uint32_t rise = roll(dice, 6000);
    return bdled_backlight_fade(dev, rise, roll(dice, 6000));
}

static bdled_status backlight_pwm(intent *asked, uint64_t *dice) {
    asked->pwm = roll(dice, 8) == 0;
    return bdled_backlight_pwm(dev, asked->pwm);
}

static bdled_status backlight_offset(intent *asked, uint64_t *dice) {
    uint32_t ua = pick_ua(dice, 12600);
    bool always = roll(dice, 2);
    asked->offset = always ? steps_of(ua, 200) * 0.2 : 0;
    return bdled_backlight_offset(dev, ua, roll(dice, 900), always);
}

static bdled_status sub_set(intent *asked, uint64_t *dice) {
    uint32_t ua;
    unsigned leds = wiring.sub_leds & (is_chip("bd6085 bd6095") ? 0xFF : roll(dice, 256));
    set_leds(asked, leds, pick_white(dice, 0, &ua));
    return bdled_sub_set(dev, leds, ua);
}

static bdled_status flash_set(intent *asked, uint64_t *dice) {
    bdled_flash_mode mode = roll(dice, 2) ? BDLED_TORCH : BDLED_FLASH;
    uint32_t max = mode == BDLED_TORCH && is_chip("bd6085") ? 30000 : 120000;
    uint32_t ua = pick_ua(dice, max);
    set_leds(asked, wiring.flash_leds, steps_of(ua, max / 32.0) * (max / 32e3));
    return bdled_flash_set(dev, mode, ua);
}

static bdled_status regulator_set(intent *asked, uint64_t *dice) {
    unsigned index = roll(dice, bdled_describe(wiring.chip)->regulators);
    uint32_t mv = is_chip("bd6086") ? (index ? 1800 : 2800) : 2400 + 100 * roll(dice, 10);
    mv *= roll(dice, 4) != 0;
    asked->volts[index] = mv / 1e3;
    return bdled_regulator_set(dev, index + 1, mv);
}

static bdled_status pump_set(intent *asked, uint64_t *dice) {
    unsigned kind = roll(dice, 3);
    uint32_t mv = kind ? 3900 + 300 * roll(dice, 4) : 0;
    asked->pump_volts = kind == 2 ? mv / 1e3 : 0;
    return bdled_pump_set(dev, mv, kind == 2);
}

static bdled_status sensor(intent *asked, uint64_t *dice) {
    bdled_ambient_config config = {.gain = roll(dice, 2) ? BDLED_GAIN_FIXED : BDLED_GAIN_AUTO};
    config.restart_fade = roll(dice, 2);
    config.bias_always_on = roll(dice, 2);
    asked->sensing = roll(dice, 2);
    return asked->sensing ? bdled_ambient_start(dev, &config) : bdled_ambient_stop(dev);
}

static bdled_status ambient_table(intent *asked, uint64_t *dice) {
    uint32_t ua[BDLED_AMBIENT_LEVELS];
    asked->auto_top = 0;
    for (unsigned level = 0; level < BDLED_AMBIENT_LEVELS; level++) {
        double ma = pick_white(dice, 1, &ua[level]);
        asked->dark = level == 0 ? ma : asked->dark;
        asked->at_level = level == INTENT_LEVEL ? ma : asked->at_level;
        asked->auto_top = fmax(asked->auto_top, ma);
    }
    return bdled_ambient_table(dev, ua);
}

static bdled_status ambient_curve(intent *asked, uint64_t *dice) {
    uint32_t max_ua;
    asked->auto_top = pick_white(dice, 1, &max_ua);
    uint32_t dark_ua = 1 + roll(dice, max_ua);
    uint32_t step_ua = 1600 + 100 * roll(dice, 4);
    bool linear = roll(dice, 2);
    asked->dark = steps_of(dark_ua, 200) * 0.2;
    asked->at_level =
        fmin(asked->dark + floor(step_ua / 1e3 * (linear ? 4 : 1.5)), asked->auto_top);
    return bdled_ambient_curve(dev, dark_ua, max_ua, step_ua, linear);
}

static bdled_status key_light(intent *asked, uint64_t *dice) {
    unsigned high = roll(dice, 2);
    asked->key_when_dark = asked->key_at_level = high;
    if (roll(dice, 2)) {
        return bdled_key_set(dev, high * 1000);
    }
    unsigned on = roll(dice, 8);
    unsigned off = on + 1 + roll(dice, 4);
    asked->key_at_level = INTENT_LEVEL <= on ? high : INTENT_LEVEL >= off ? KEY_LOW : KEY_UNKNOWN;
    asked->sensing = true;
    return bdled_key_auto(dev, high * 1000, on, off);
}

static bdled_status gpio(intent *asked, uint64_t *dice) {
    unsigned pins = roll(dice, 256) & ~0x10U;
    if (roll(dice, 2)) {
        bool high = roll(dice, 2);
        asked->levels = high ? asked->levels | pins : asked->levels & ~pins;
        return bdled_gpio_write(dev, pins, high);
    }
    pins &= 0x0F;
    bdled_gpio_mode mode = roll(dice, 4);
    asked->outputs = (asked->outputs & ~pins) | (mode >= BDLED_GPIO_OPEN_DRAIN ? pins : 0);
    asked->interrupts = (asked->interrupts & ~pins) | (mode == BDLED_GPIO_INTERRUPT ? pins : 0);
    return bdled_gpio_configure(dev, pins, mode);
}

static void start_rgbs(intent *asked, unsigned rgbs, bdled_rgb_mode mode, bool gated) {
    for (unsigned i = 0; i < 2; i++) {
        if (rgbs >> i & 1) {
            asked->rgbs[i].mode = mode;
            asked->rgbs[i].gated = gated;
        } else if (asked->rgbs[i].mode == BDLED_RGB_ONCE) {
            asked->rgbs[i].mode = BDLED_RGB_STOP;
        }
    }
}

static bdled_status rgb_load(intent *asked, uint64_t *dice) {
    unsigned i = roll(dice, 2);
    double step_ua = 24000.0 / asked->rgb.riset_kohm;
    bdled_rgb_pattern pattern = {.cycle_ms = roll(dice, 17000)};
    for (unsigned c = 0; c < 3; c++) {
        uint16_t *ua = pattern.colors[c].ua;
        ua[0] = pick_ua(dice, (uint32_t)(127 * step_ua));
        ua[1] = pick_ua(dice, (uint32_t)(127 * step_ua));
        asked->rgbs[i].codes[c] = steps_of(ua[0], step_ua);
        asked->rgbs[i].peak_codes[c] = steps_of(ua[ua[1] > ua[0]], step_ua);
    }
    start_rgbs(asked, 1U << i, BDLED_RGB_STOP, false);
    return bdled_rgb_load(dev, 1U << i, &pattern);
}

static bdled_status rgb(intent *asked, uint64_t *dice) {
    unsigned kind = asked->rgb.riset_kohm ? roll(dice, 16) : 0;
    if (kind == 0) {
        asked->rgb.riset_kohm = (uint16_t)bdled_sim_get(board, BDLED_SIM_RISET);
        asked->rgb.supply[0] = roll(dice, 2) ? BDLED_PUMP_RGB : roll(dice, 4);
        asked->rgb.supply[1] = roll(dice, 2) ? BDLED_PUMP_RGB : roll(dice, 4);
        asked->rgb.outputs = roll(dice, 2) ? 0 : roll(dice, 8) << 5;
        start_rgbs(asked, 3, BDLED_RGB_STOP, false);
        return bdled_rgb_configure(dev, &asked->rgb);
    }
    if (kind < 5) {
        return rgb_load(asked, dice);
    }
    unsigned rgbs = 1 + roll(dice, 3);
    bdled_rgb_mode mode = roll(dice, 2) ? BDLED_RGB_REPEAT : roll(dice, 3);
    bool gated = roll(dice, 8) == 0;
    start_rgbs(asked, rgbs, mode, gated);
    return bdled_rgb_play(dev, rgbs, mode, gated);
}

static bdled_status read_something(intent *asked, uint64_t *dice) {
    uint8_t levels;
    uint8_t changed;
    if (asked->sensing && roll(dice, 2)) {
        return bdled_ambient_read(dev, &levels);
    }
    if (bdled_has(wiring.chip, BDLED_HAS_VERIFY)) {
        return bdled_verify(dev);
    }
    return is_chip("bd6086") ? bdled_gpio_read(dev, &levels, &changed) : bdled_restore(dev);
}

bdled_status make_random_call(intent *asked, uint64_t dice) {
    static const struct {
        uint32_t feature;
        bdled_status (*make)(intent *asked, uint64_t *dice);
    } calls[] = {
        {0, backlight},
        {0, backlight},
        {0, sub_set},
        {0, sub_set},
        {0, regulator_set},
        {0, read_something},
        {BDLED_HAS_FADE, backlight_fade},
        {BDLED_HAS_PWM, backlight_pwm},
        {BDLED_HAS_OFFSET, backlight_offset},
        {BDLED_HAS_FLASH, flash_set},
        {BDLED_HAS_FIXED_PUMP, pump_set},
        {BDLED_HAS_AMBIENT, backlight},
        {BDLED_HAS_AMBIENT, sensor},
        {BDLED_HAS_AMBIENT_TABLE, ambient_table},
        {BDLED_HAS_AMBIENT_CURVE, ambient_curve},
        {BDLED_HAS_KEY_LIGHT, key_light},
        {BDLED_HAS_GPIO, gpio},
        {BDLED_HAS_RGB, rgb},
        {BDLED_HAS_RGB, rgb},
        {BDLED_HAS_RGB, rgb},
    };
    unsigned pick;
    do {
        pick = roll(&dice, sizeof calls / sizeof *calls);
    } while (!bdled_has(wiring.chip, calls[pick].feature));
    return calls[pick].make(asked, &dice);
}
