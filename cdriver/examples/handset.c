#include "handset.h"

enum {
    NIGHT_UA = 4000,
    DAY_UA = 20000,
    FIXED_UA = 15000, /* with no light sensor */

    KEY_DUTY_PERMILLE = 250,
    KEY_STEP_MS = 33,
    KEY_ON_LEVEL = 4,
    KEY_OFF_LEVEL = 6,

    BUTTON_PIN = BDLED_GPIO1, /* high while pressed */
    RISET_KOHM = 120,
    SUB_LED_UA = 7500
};

/* These would not fit an enum where int has 16 bits. */
#define RISE_US_PER_MA UINT32_C(40000)
#define FALL_US_PER_MA UINT32_C(80000)
#define FLASH_UA UINT32_C(120000)
#define FLASH_US UINT32_C(100000)

static const uint32_t backlight_ua[BDLED_AMBIENT_LEVELS] = {
    NIGHT_UA, 4600,  5200,  6000,  6800,  7600,  8600,  9600,
    10600,    11800, 13000, 14200, 15600, 17000, 18400, DAY_UA};

/* Cyan for the middle of each second, with soft edges. */
static const bdled_rgb_pattern message_pattern = {.colors = {{{0, 0}, BDLED_WAVE_11111111},
                                                             {{0, 5000}, BDLED_WAVE_11222211},
                                                             {{0, 10000}, BDLED_WAVE_11222211}},
                                                  .cycle_ms = 1049,
                                                  .rise_ms = 131,
                                                  .fall_ms = 131};

#define TRY(call)                                                                                  \
    do {                                                                                           \
        bdled_status tried = (call);                                                               \
        if (tried != BDLED_OK) {                                                                   \
            return tried;                                                                          \
        }                                                                                          \
    } while (0)

static bool has(const handset *phone, uint32_t feature) {
    return bdled_has(phone->board.chip, feature);
}

static bdled_status start_backlight(handset *phone) {
    static const bdled_ambient_config sensor = {.gain = BDLED_GAIN_AUTO, .period_ms = 524};
    bdled *leds = &phone->leds;
    if (has(phone, BDLED_HAS_FADE)) {
        TRY(bdled_backlight_fade(leds, RISE_US_PER_MA, FALL_US_PER_MA));
    }
    if (!has(phone, BDLED_HAS_AMBIENT)) {
        return bdled_backlight_set(leds, FIXED_UA);
    }
    TRY(has(phone, BDLED_HAS_AMBIENT_TABLE)
            ? bdled_ambient_table(leds, backlight_ua)
            : bdled_ambient_curve(leds, NIGHT_UA, DAY_UA, 1300, true));
    TRY(bdled_ambient_start(leds, &sensor));
    return bdled_backlight_auto(leds);
}

/* After this the chip follows the light by itself, and the processor can sleep. */
static bdled_status power_on(handset *phone) {
    static const bdled_rgb_config rgb = {.riset_kohm = RISET_KOHM,
                                         .supply = {BDLED_PUMP_GB, BDLED_PUMP_NONE}};
    bdled *leds = &phone->leds;
    TRY(bdled_init(leds, &phone->board));
    if (has(phone, BDLED_HAS_RGB)) {
        TRY(bdled_rgb_configure(leds, &rgb));
        TRY(bdled_rgb_load(leds, BDLED_RGB1, &message_pattern));
    }
    TRY(start_backlight(phone));
    if (has(phone, BDLED_HAS_KEY_LIGHT)) {
        TRY(bdled_key_configure(leds, KEY_STEP_MS, true));
        TRY(bdled_key_auto(leds, KEY_DUTY_PERMILLE, KEY_ON_LEVEL, KEY_OFF_LEVEL));
    }
    if (has(phone, BDLED_HAS_GPIO)) {
        TRY(bdled_gpio_configure(leds, BUTTON_PIN, BDLED_GPIO_INTERRUPT));
    }
    return BDLED_OK;
}

static bdled_status show_message(handset *phone, bool unread) {
    if (!has(phone, BDLED_HAS_RGB)) {
        return bdled_sub_set(&phone->leds, phone->board.sub_leds, unread ? SUB_LED_UA : 0);
    }
    return bdled_rgb_play(&phone->leds, BDLED_RGB1, unread ? BDLED_RGB_REPEAT : BDLED_RGB_STOP,
                          false);
}

/* INTB falls for a release as for a press. */
static bdled_status serve_interrupt(handset *phone) {
    uint8_t levels = 0;
    uint8_t changed = 0;
    bdled_status status = bdled_gpio_read(&phone->leds, &levels, &changed);
    /* A change is reported once, even by a read that failed. */
    return changed & levels & BUTTON_PIN ? show_message(phone, false) : status;
}

/* The chip has no time-out, so the flash is switched off even if switching it on seemed to fail. */
static bdled_status fire_flash(handset *phone) {
    if (!has(phone, BDLED_HAS_FLASH)) {
        return BDLED_OK;
    }
    bdled_status lit = bdled_flash_set(&phone->leds, BDLED_FLASH, FLASH_UA);
    phone->board.delay_us(phone->board.user, FLASH_US);
    TRY(bdled_flash_set(&phone->leds, BDLED_FLASH, 0));
    return lit;
}

static bdled_status power_off(handset *phone) {
    TRY(bdled_backlight_set(&phone->leds, 0));
    return bdled_standby(&phone->leds);
}

static bdled_status dispatch(handset *phone, handset_event event) {
    switch (event) {
    case HANDSET_POWER_ON:
        return power_on(phone);
    case HANDSET_MESSAGE:
        return show_message(phone, true);
    case HANDSET_INTERRUPT:
        return serve_interrupt(phone);
    case HANDSET_BUTTON:
        return show_message(phone, false);
    case HANDSET_SHUTTER:
        return fire_flash(phone);
    case HANDSET_POWER_OFF:
        return power_off(phone);
    }
    return BDLED_BAD_ARGUMENT;
}

bdled_status handset_handle(handset *phone, handset_event event) {
    TRY(dispatch(phone, event));
    /* A press while the pins were masked has made no interrupt. */
    return bdled_gpio_pending(&phone->leds) ? serve_interrupt(phone) : BDLED_OK;
}
