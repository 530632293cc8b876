/* The white LEDs, the fade and its times. */
#include <math.h>

#include "fixture.h"

TestSuite(driver_backlight, .timeout = 60);

static void settle_at(double ma) {
    OK(bdled_wait(dev, BDLED_TIMER_BACKLIGHT));
    SIGNAL(led(1), ma);
}

static void every_step(void) {
    double step = is_chip("bd6085") ? 937.5 : 200;
    unsigned count = is_chip("bd6085") ? 32 : 128;
    for (unsigned n = 1; n <= count; n++) {
        uint32_t lowest = n == 1 ? 1 : (uint32_t)ceil((n - 0.5) * step);
        uint32_t highest = (uint32_t)(n == count ? n * step : ceil((n + 0.5) * step) - 1);
        OK(bdled_backlight_set(dev, lowest));
        OK(bdled_sub_set(dev, wiring.sub_leds & BDLED_LED(5), highest));
        settle_at(n * step / 1000);
        SIGNAL(led(5), n * step / 1000);
        unsigned before = transfer_count;
        OK(bdled_backlight_set(dev, highest));
        EQUAL(transfer_count, before);
    }
    OK(bdled_sub_set(dev, BDLED_LED(5), 0));
    OK(bdled_backlight_set(dev, 0));
    SIGNAL(led(1), 0);
    SIGNAL(led(5), 0);
    CHECK(reaches(BDLED_SIM_PUMP, 0, 200));
}

Test(driver_backlight, a_current_goes_to_the_nearest_step) {
    on_chips(ALL_CHIPS, every_step);
}

static void on_and_off(void) {
    for (unsigned i = 0; i < 2; i++) {
        OK(bdled_backlight_set(dev, 15000));
        settle_at(15);
        OK(bdled_backlight_set(dev, 0));
        SIGNAL(led(4), 0);
        OK(bdled_backlight_set(dev, 0));
    }
}

Test(driver_backlight, the_same_calls_light_every_chip) {
    at_every_corner(ALL_CHIPS, on_and_off);
}

/* The wait covers the fade at any corner, and is at most two steps longer than the slowest. */
static void check_fade(uint32_t to_ua, unsigned steps, double step_us) {
    OK(bdled_backlight_set(dev, to_ua));
    BETWEEN(bdled_remaining_us(dev, BDLED_TIMER_BACKLIGHT), steps * step_us / 0.8,
            (steps + 2) * step_us / 0.8);
    CHECK(!reaches(led(1), to_ua / 1e3, 0));
    uint32_t start = now_us();
    CHECK(reaches(led(1), to_ua / 1e3, bdled_remaining_us(dev, BDLED_TIMER_BACKLIGHT)));
    double osc = bdled_sim_get(board, BDLED_SIM_OSC) / 1e6;
    BETWEEN((now_us() - start) * osc, (steps - 1) * step_us, (steps + 1.5) * step_us);
    settle_at(to_ua / 1e3);
    EQUAL(bdled_remaining_us(dev, BDLED_TIMER_BACKLIGHT), 0);
}

static double pace_us(unsigned code) {
    return code <= 9 ? 256 << code : (code - 7) * 65536.0;
}

static void every_pace(void) {
    OK(bdled_backlight_set(dev, 2000));
    settle_at(2);
    for (unsigned code = 0; code < 16; code++) {
        double rise = pace_us(code);
        double fall = pace_us(15 - code);
        OK(bdled_backlight_fade(dev, (uint32_t)(rise * 5 * 1.05), (uint32_t)(fall * 5 * 0.95)));
        check_fade(2800, 4, rise);
        check_fade(2000, 4, fall);
    }
}

Test(driver_backlight, the_time_to_wait_fits_each_pace) {
    at_every_corner(FADING_CHIPS, every_pace);
}

static void longest_fade(void) {
    OK(bdled_backlight_fade(dev, 2621440, 2621440));
    OK(bdled_backlight_set(dev, 25600));
    BETWEEN(bdled_remaining_us(dev, BDLED_TIMER_BACKLIGHT), 83.8e6, 85e6);
    settle_at(25.6);
    OK(bdled_backlight_set(dev, 0));
    SIGNAL(led(1), 0);
}

Test(driver_backlight, the_longest_fade_does_not_overflow) {
    at_every_corner("bd6184", longest_fade);
}

static void change_of_mind(void) {
    OK(bdled_backlight_fade(dev, 0, 163840));
    OK(bdled_backlight_set(dev, 20000));
    pass_us(15000);
    OK(bdled_backlight_set(dev, 5000));
    settle_at(5);
    OK(bdled_backlight_set(dev, 1000));
    OK(bdled_backlight_fade(dev, 0, 0));
    /* The chip may wait out half of the old 32.768 ms. */
    BETWEEN(bdled_remaining_us(dev, BDLED_TIMER_BACKLIGHT), (16384 + 20 * 256) / 0.8, 50000);
    OK(bdled_backlight_fade(dev, 0, 40960));
    settle_at(1);
    OK(bdled_backlight_set(dev, 20000));
    pass_us(9000);
    OK(bdled_backlight_set(dev, 0));
    SIGNAL(led(1), 0);
}

Test(driver_backlight, a_fade_can_change_on_its_way) {
    at_every_corner(FADING_CHIPS, change_of_mind);
}

static void polled_off(void) {
    wiring.delay_us = NULL;
    OK(bdled_init(dev, &wiring));
    OK(bdled_backlight_set(dev, 15000));
    RETURNS(BDLED_NOT_READY, bdled_wait(dev, BDLED_TIMER_BACKLIGHT));
    CHECK(reaches(led(1), 15, 30000));
    unsigned polls = 0;
    for (; bdled_backlight_set(dev, 0) == BDLED_NOT_READY && polls < 100; polls++) {
        pass_us(1000);
        bdled_elapsed(dev, 1000);
    }
    EQUAL(polls, is_chip("bd6085") ? 0 : 24);
    SIGNAL(led(1), 0);
}

Test(driver_backlight, firmware_with_no_delay_can_poll) {
    at_every_corner(ALL_CHIPS, polled_off);
}

static void off_in_two_calls(void) {
    OK(bdled_backlight_set(dev, 15000));
    settle_at(15);
    OK(bdled_backlight_set(dev, 1));
    uint32_t us = bdled_remaining_us(dev, BDLED_TIMER_BACKLIGHT);
    pass_us(us);
    bdled_elapsed(dev, us);
    uint32_t start = now_us();
    OK(bdled_backlight_set(dev, 0));
    BETWEEN(now_us() - start, 0, 400);
    SIGNAL(led(1), 0);
}

Test(driver_backlight, off_does_not_wait_for_a_fade_that_has_ended) {
    at_every_corner(ALL_CHIPS, off_in_two_calls);
}

static void overload(void) {
    wiring.backlight_leds = BDLED_LEDS(1, 6);
    wiring.sub_leds = BDLED_LEDS(7, 8);
    OK(bdled_init(dev, &wiring));
    OK(bdled_backlight_set(dev, 25600));
    OK(bdled_sub_set(dev, BDLED_LED(7), 25600));
    REFUSED(BDLED_OVERLOAD, bdled_sub_set(dev, BDLED_LED(8), 21000));
    OK(bdled_sub_set(dev, BDLED_LED(8), 20800));
    settle_at(25.6);
    /* There is room for LED8 only when the fade has ended. */
    OK(bdled_backlight_fade(dev, 0, 1000000));
    OK(bdled_backlight_set(dev, 24800));
    OK(bdled_sub_set(dev, BDLED_LED(8), 25600));
    SIGNAL(led(1), 24.8);
    REFUSED(BDLED_OVERLOAD, bdled_backlight_set(dev, 25000));
    if (is_chip("bd6084")) {
        OK(bdled_backlight_auto(dev));
        REFUSED(BDLED_OVERLOAD, bdled_ambient_curve(dev, 10000, 25000, 1000, true));
        OK(bdled_backlight_set(dev, 24800));
        OK(bdled_ambient_curve(dev, 10000, 25000, 1000, true));
        REFUSED(BDLED_OVERLOAD, bdled_backlight_auto(dev));
    }
}

Test(driver_backlight, the_pump_gets_its_200_mA_and_no_more) {
    at_every_corner("bd6084 bd6184", overload);
}

static void flash(void) {
    bdled_sim_signal pin = is_chip("bd6085") ? led(7) : BDLED_SIM_LEDFL;
    uint32_t max_ua = bdled_describe(wiring.chip)->max_ua;
    if (is_chip("bd6085")) {
        wiring.sub_leds = 0;
        wiring.flash_leds = BDLED_LEDS(5, 7);
        OK(bdled_init(dev, &wiring));
    }
    /* With all the rest at its highest, which the pump must carry. */
    OK(bdled_backlight_set(dev, max_ua));
    OK(bdled_sub_set(dev, wiring.sub_leds, max_ua));
    settle_at(max_ua / 1e3);
    for (uint32_t n = 1; n <= 32; n++) {
        double torch_ma = n * (is_chip("bd6085") ? 0.9375 : 3.75);
        OK(bdled_flash_set(dev, BDLED_TORCH, (uint32_t)(torch_ma * 1000)));
        SIGNAL(pin, torch_ma);
        OK(bdled_flash_set(dev, BDLED_FLASH, (33 - n) * 3750));
        SIGNAL(pin, (33 - n) * 3.75);
    }
    OK(bdled_flash_set(dev, BDLED_FLASH, 0));
    SIGNAL(pin, 0);
}

Test(driver_backlight, torch_and_flash_take_each_current) {
    at_every_corner("bd6085 bd6095", flash);
}
