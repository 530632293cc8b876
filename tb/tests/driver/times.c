/* Each time that a datasheet prints gives the code that it is printed beside. */
#include "fixture.h"

TestSuite(driver_times, .timeout = 60);

static void rgb_times(void) {
    static const uint16_t cycles_ms[] = {131, 520, 1050, 2100, 4190, 8390, 12600, 16800};
    OK(bdled_rgb_configure(dev, &(bdled_rgb_config){.riset_kohm = 120}));
    for (unsigned n = 0; n < 8 * 4; n++) {
        uint16_t cycle = cycles_ms[n / 4];
        const uint16_t ramps[] = {0, cycle / 16, cycle / 8, cycle / 4};
        const bdled_rgb_pattern pattern = {
            .cycle_ms = cycle, .rise_ms = ramps[n % 4], .fall_ms = ramps[3 - n % 4]};
        OK(bdled_rgb_load(dev, BDLED_RGB2, &pattern));
        EQUAL(bdled_sim_peek(board, 0x30), (3 - n % 4) << 6 | n % 4 << 4 | n >> 2);
    }
}

Test(driver_times, rgb_cycles_and_slopes) {
    on_chips("bd6086", rgb_times);
}

static void other_times(void) {
    static const uint32_t periods_ms[] = {520, 1050, 1570, 2100};
    static const uint32_t key_steps_ms[] = {0, 33, 66, 131};
    static const uint32_t offset_steps_us[] = {0, 64, 128, 256, 512, 1024, 2048, 4096};
    for (unsigned code = 0; code < 4; code++) {
        OK(bdled_ambient_start(dev, &(bdled_ambient_config){.period_ms = periods_ms[code]}));
        EQUAL(bdled_sim_peek(board, 0x0B) >> 6, code);
        OK(bdled_key_configure(dev, key_steps_ms[code], false));
        EQUAL(bdled_sim_peek(board, 0x1E) >> 4, code);
    }
    for (unsigned code = 0; code < 8; code++) {
        OK(bdled_backlight_offset(dev, 0, 5 * offset_steps_us[code], false));
        EQUAL(bdled_sim_peek(board, 0x09) & 7, code);
    }
}

Test(driver_times, sensor_periods_key_steps_and_offset_paces) {
    on_chips("bd6086", other_times);
}

static void rounding(void) {
    /* Half-way from 1,280 to 2,560, and a quarter above 2,621,440. */
    OK(bdled_backlight_fade(dev, 1919, 1920));
    EQUAL(bdled_sim_peek(board, 0x09), 0x10);
    OK(bdled_backlight_fade(dev, 3276800, 0));
    EQUAL(bdled_sim_peek(board, 0x09), 0x0F);
}

Test(driver_times, a_time_goes_to_the_nearest_setting) {
    on_chips("bd6184", rounding);
}
