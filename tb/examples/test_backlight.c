/* Tests backlight.c against the RTL. Add -DPLANTED_BUG to see a test fail.
 *
 *     cc *.c $(pkg-config --cflags --libs bdled-sim criterion) -o test && ./test
 */
#include <bdled_sim.h>
#include <criterion/criterion.h>

#include "backlight.h"
#include "hal.h"

static bdled_sim *board;

bool hal_i2c_write(uint8_t address, const uint8_t *bytes, size_t count) {
    return bdled_sim_i2c(board, address, bytes, count, NULL, 0) == BDLED_SIM_OK;
}

void hal_set_reset_pin(bool high) {
    bdled_sim_gpio_write(board, BDLED_SIM_RESETB, high);
}

void hal_delay_us(uint32_t us) {
    bdled_sim_delay_us(board, us);
}

static void open_board(void) {
    cr_assert_eq(bdled_sim_open(&board, "bd6184", NULL), BDLED_SIM_OK);
}

static void close_board(void) {
    bdled_sim_close(board);
}

TestSuite(backlight, .init = open_board, .fini = close_board, .timeout = 60);

static void expect_no_violations(void) {
    const bdled_sim_violation *broken;
    for (size_t i = 0; (broken = bdled_sim_violation_at(board, i)); i++) {
        cr_expect_fail("%s at %.3f ms: %s", broken->rule, (double)broken->time_ns / 1e6,
                       broken->message);
    }
}

static bool is_bright(bdled_sim *sim, void *user) {
    (void)user;
    return bdled_sim_get(sim, BDLED_SIM_LED1) > 19.99;
}

static void fade_in_and_out(double oscillator_hz) {
    cr_assert_eq(bdled_sim_set(board, BDLED_SIM_OSC, oscillator_hz), BDLED_SIM_OK);
    cr_assert(backlight_on());
    cr_assert(bdled_sim_run_until(board, is_bright, NULL, 150000000), "not bright in 150 ms");
    cr_assert(backlight_off());
    cr_assert_eq(bdled_sim_get(board, BDLED_SIM_LED1), 0);
    expect_no_violations();
}

Test(backlight, fades_on_a_typical_chip) {
    fade_in_and_out(1.0e6);
}

Test(backlight, fades_on_a_slow_chip) {
    fade_in_and_out(0.8e6);
}

Test(backlight, reports_a_missing_acknowledge) {
    bdled_sim_inject(board, BDLED_SIM_FAULT_NACK, 3);
    cr_assert_not(backlight_on());
    cr_assert(backlight_on(), "a second try must work");
    expect_no_violations();
}
