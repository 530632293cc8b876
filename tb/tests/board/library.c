/* The library's own calls. What the chips and the rules do is tested by the vectors. */
#include <criterion/criterion.h>
#include <errno.h>
#include <math.h>
#include <string.h>

#include "bdled_sim.h"
#include "tests/support/support.h"

static const uint64_t US = 1000;
static const uint64_t MS = 1000000;

static bdled_sim *sim;

static void open_bd6086(void) {
    cr_assert_eq(bdled_sim_open(&sim, "BD6086", NULL), BDLED_SIM_OK);
}

static void close_board(void) {
    bdled_sim_close(sim);
}

TestSuite(library, .init = open_bd6086, .fini = close_board, .timeout = 60);

static void expect_equal(double actual, double expected, int line) {
    cr_expect(actual == expected, "line %d: %.12g, not %.12g", line, actual, expected);
}

#define EXPECT(actual, expected) expect_equal((double)(actual), (double)(expected), __LINE__)

static int write_to(bdled_sim *board, uint8_t reg, uint8_t value) {
    return bdled_sim_i2c(board, 0x76, (const uint8_t[]){reg, value}, 2, NULL, 0);
}

static bool at_10_ma(bdled_sim *board, void *user) {
    (void)user;
    return bdled_sim_get(board, BDLED_SIM_LED1) >= 10;
}

Test(library, open_says_why_it_failed) {
    bdled_sim *other = sim;
    EXPECT(bdled_sim_open(&other, "bd6087", NULL), BDLED_SIM_NO_SUCH_CHIP);
    cr_expect_null(other);
    EXPECT(bdled_sim_open(&other, NULL, NULL), BDLED_SIM_NO_SUCH_CHIP);
    const bdled_sim_options options = {.waves = scratch_path("no/such/folder.fst")};
    EXPECT(bdled_sim_open(&other, "bd6085", &options), BDLED_SIM_CANNOT_WRITE);
    EXPECT(errno, ENOENT);
    bdled_sim_close(other);
}

Test(library, bad_inputs_are_refused_and_change_nothing) {
    EXPECT(bdled_sim_set(sim, BDLED_SIM_FLASHCNT, 1), BDLED_SIM_NO_SUCH_INPUT);
    EXPECT(bdled_sim_set(sim, BDLED_SIM_LED1, 1), BDLED_SIM_NO_SUCH_INPUT);
    EXPECT(bdled_sim_set(sim, (bdled_sim_signal)999, 1), BDLED_SIM_NO_SUCH_INPUT);
    EXPECT(bdled_sim_set(sim, BDLED_SIM_OSYNC, 0.5), BDLED_SIM_OUT_OF_RANGE);
    EXPECT(bdled_sim_set(sim, BDLED_SIM_ADC, 256), BDLED_SIM_OUT_OF_RANGE);
    EXPECT(bdled_sim_set(sim, BDLED_SIM_VBAT, NAN), BDLED_SIM_OUT_OF_RANGE);
    EXPECT(bdled_sim_set_square(sim, BDLED_SIM_VBAT, 1e3, 50), BDLED_SIM_NO_SUCH_INPUT);
    EXPECT(bdled_sim_set_square(sim, BDLED_SIM_OSYNC, 0, 50), BDLED_SIM_OUT_OF_RANGE);
    EXPECT(bdled_sim_set_square(sim, BDLED_SIM_OSYNC, 1e3, 101), BDLED_SIM_OUT_OF_RANGE);
    EXPECT(bdled_sim_inject(sim, (bdled_sim_fault)99, 1), BDLED_SIM_OUT_OF_RANGE);
    EXPECT(bdled_sim_i2c(sim, 0xEC, NULL, 0, NULL, 0), BDLED_SIM_OUT_OF_RANGE);
    EXPECT(bdled_sim_allow(sim, "no-such-rule"), false);
    EXPECT(bdled_sim_get(sim, BDLED_SIM_VBAT), 3.6);
    EXPECT(isnan(bdled_sim_get(sim, BDLED_SIM_LED8)) != 0, true);
    EXPECT(bdled_sim_now_ns(sim), 0);
}

Test(library, a_write_takes_its_bits_at_the_set_rate) {
    /* The bus-free time, START, 27 bits, STOP and the bus-free time again. */
    EXPECT(write_to(sim, 0x03, 0x01), BDLED_SIM_OK);
    EXPECT(bdled_sim_now_ns(sim), 1300 + 1200 + 27 * 2500 + 2500 + 1300);
    EXPECT(bdled_sim_i2c(sim, 0x75, NULL, 0, NULL, 0), BDLED_SIM_ADDRESS_NACK);
    bdled_sim_gpio_write(sim, BDLED_SIM_SCL, false);
    EXPECT(write_to(sim, 0x03, 0x02), BDLED_SIM_BUS_ERROR);
    EXPECT(bdled_sim_peek(sim, 0x03), 0x01);
}

Test(library, run_until_stops_at_the_instant_or_at_the_limit) {
    write_to(sim, 0x07, 0x22);
    write_to(sim, 0x03, 0x63);
    write_to(sim, 0x02, 0x10);
    const uint64_t start_ns = bdled_sim_now_ns(sim);
    EXPECT(bdled_sim_run_until(sim, at_10_ma, NULL, 10 * MS), false);
    EXPECT(bdled_sim_now_ns(sim), start_ns + 10 * MS);
    EXPECT(bdled_sim_run_until(sim, at_10_ma, NULL, UINT64_MAX), true);
    /* The soft start, and 100 steps of 512 us, of which the first may be short. */
    const uint64_t taken_ns = bdled_sim_now_ns(sim) - start_ns;
    cr_expect(taken_ns > 50880 * US && taken_ns <= 51400 * US, "%g ns", (double)taken_ns);
    EXPECT(bdled_sim_get(sim, BDLED_SIM_LED1), 10);
}

static void read_gpio_status(void *user) {
    uint8_t *seen = user;
    seen[0]++;
    seen[1] = (uint8_t)bdled_sim_i2c(sim, 0x76, (const uint8_t[]){0x24}, 1, &seen[2], 1);
}

Test(library, the_interrupt_handler_may_use_the_bus_while_firmware_keeps_it_busy) {
    uint8_t seen[3] = {0};
    bdled_sim_on_interrupt(sim, read_gpio_status, seen);
    bdled_sim_set_square(sim, BDLED_SIM_CLK32K, 32768, 50);
    bdled_sim_delay_us(sim, 30000);
    write_to(sim, 0x23, 0x04);
    bdled_sim_gpio_write(sim, BDLED_SIM_GPIO3, true);
    int failures = 0;
    while (bdled_sim_now_ns(sim) < 56 * MS) {
        failures += write_to(sim, 0x03, 0x10) != BDLED_SIM_OK;
    }
    EXPECT(failures, 0);
    EXPECT(seen[0], 1);
    EXPECT(seen[1], BDLED_SIM_OK);
    EXPECT(seen[2], 0x44);
    cr_expect_null(bdled_sim_violation_at(sim, 0));
}

Test(library, a_rule_is_listed_once_with_its_count_and_first_message) {
    write_to(sim, 0x0A, 0x00);
    for (int i = 0; i < 100; i++) {
        write_to(sim, 0x03, (uint8_t)(0x80 + i));
    }
    const bdled_sim_violation *second = bdled_sim_violation_at(sim, 1);
    assert_text(bdled_sim_violation_at(sim, 0)->rule, "write-read-only");
    assert_text(second->rule, "reserved-bit");
    assert_contains(second->message, "80h was written to 03h");
    EXPECT(second->count, 100);
    EXPECT(second->is_error, true);
    cr_expect_null(bdled_sim_violation_at(sim, 2));

    EXPECT(bdled_sim_take_violations(sim, "write-read-only"), 1);
    EXPECT(bdled_sim_take_violations(sim, "write-read-only"), 0);
    assert_text(bdled_sim_violation_at(sim, 0)->rule, "reserved-bit");
}

Test(library, the_timing_rule_names_each_parameter_with_its_value_and_limit) {
    bdled_sim_set(sim, BDLED_SIM_I2C, 500e3);
    write_to(sim, 0x03, 0x00);
    const char *message = bdled_sim_violation_at(sim, 0)->message;
    assert_contains(message, "tLOW is 1040 ns, below the minimum of 1300 ns");
    assert_contains(message, "fSCL is 500 kHz, above the maximum of 400 kHz");
    assert_lacks(message, "tHIGH");
}

static void log_bus(const bdled_sim_event *event, void *user) {
    static const char *const kinds[] = {"", "S", "A", "@", "W", "R", "?", "P", "!"};
    const bool is_byte = event->kind > BDLED_SIM_EVENT_START && event->kind < BDLED_SIM_EVENT_STOP;
    const char **log = user;
    if (event->kind != BDLED_SIM_EVENT_SIGNAL) {
        *log = formatted("%s%s%s ", *log, kinds[event->kind],
                         is_byte ? formatted("%02X%s", event->byte, event->acked ? "" : "n") : "");
    }
}

Test(library, a_watcher_sees_the_bus_as_it_was_sent) {
    const char *log = "";
    uint8_t byte;
    bdled_sim_watch(sim, log_bus, &log);
    write_to(sim, 0x03, 0x85);
    bdled_sim_i2c(sim, 0x76, (const uint8_t[]){0x24}, 1, &byte, 1);
    bdled_sim_i2c(sim, 0x20, NULL, 0, &byte, 1);
    assert_text(log, "S AEC @03 W85 ! P S AEC @24 S AED R00n P S A41n P ");
}

/* A burst to 03h, 04h and 05h, with a fault in the byte for 04h. */
static void expect_fault(bdled_sim_fault fault, bdled_sim_status status, const char *held) {
    static const uint8_t burst[] = {0x03, 0x11, 0x22, 0x33};
    write_to(sim, 0x00, 0x01);
    bdled_sim_inject(sim, fault, 4);
    const int result = bdled_sim_i2c(sim, 0x76, burst, sizeof burst, NULL, 0);
    bdled_sim_inject(sim, BDLED_SIM_FAULT_NONE, 0);
    assert_text(formatted("fault %d: status %d, %02X %02X %02X", fault, result,
                          bdled_sim_peek(sim, 3), bdled_sim_peek(sim, 4), bdled_sim_peek(sim, 5)),
                formatted("fault %d: status %d, %s", fault, status, held));
    bdled_sim_delay_us(sim, 20);
    EXPECT(write_to(sim, 0x06, 0x44), BDLED_SIM_OK);
    EXPECT(bdled_sim_peek(sim, 0x06), 0x44);
    cr_expect_null(bdled_sim_violation_at(sim, 0), "fault %d", fault);
}

Test(library, each_fault_strikes_its_byte_and_the_next_transfer_works) {
    expect_fault(BDLED_SIM_FAULT_NACK, BDLED_SIM_DATA_NACK, "11 00 00");
    expect_fault(BDLED_SIM_FAULT_LOST_ACK, BDLED_SIM_DATA_NACK, "11 22 00");
    expect_fault(BDLED_SIM_FAULT_SDA_STUCK, BDLED_SIM_BUS_ERROR, "11 00 00");
    expect_fault(BDLED_SIM_FAULT_DROP, BDLED_SIM_BUS_ERROR, "11 00 00");
    expect_fault(BDLED_SIM_FAULT_RESET, BDLED_SIM_DATA_NACK, "00 00 00");
    expect_fault(BDLED_SIM_FAULT_SPIKES, BDLED_SIM_OK, "11 22 33");
}

Test(library, boards_keep_their_own_chip_and_time) {
    bdled_sim *other;
    cr_assert_eq(bdled_sim_open(&other, "bd6086", &(bdled_sim_options){.seed = 7}), BDLED_SIM_OK);
    write_to(other, 0x03, 0x2A);
    EXPECT(bdled_sim_peek(other, 0x03), 0x2A);
    bdled_sim_close(other);
    EXPECT(bdled_sim_now_ns(sim), 0);
    EXPECT(bdled_sim_peek(sim, 0x03), 0x00);
    EXPECT(write_to(sim, 0x03, 0x15), BDLED_SIM_OK);
}

Test(library, a_hal_may_drive_the_bus_step_by_step) {
    bdled_sim *sim = NULL;
    uint8_t got = 0;
    cr_assert_eq(bdled_sim_open(&sim, "bd6085", NULL), BDLED_SIM_OK);
    cr_assert_eq(bdled_sim_i2c_write(sim, 0xEC), BDLED_SIM_BUS_ERROR);
    cr_assert(!bdled_sim_i2c_start(sim) && !bdled_sim_i2c_write(sim, 0xEC));
    bdled_sim_run(sim, 1000000000);
    cr_assert(!bdled_sim_i2c_write(sim, 0x05) && !bdled_sim_i2c_write(sim, 0x5A));
    cr_assert(!bdled_sim_i2c_start(sim) && !bdled_sim_i2c_write(sim, 0xEC));
    cr_assert(!bdled_sim_i2c_write(sim, 0x05) && !bdled_sim_i2c_start(sim));
    cr_assert(!bdled_sim_i2c_write(sim, 0xED) && !bdled_sim_i2c_read(sim, &got, false));
    cr_assert(!bdled_sim_i2c_stop(sim) && !bdled_sim_i2c_start(sim));
    cr_assert_eq(got, 0x5A);
    cr_assert_eq(bdled_sim_i2c_write(sim, 0xA0), BDLED_SIM_ADDRESS_NACK);
    cr_assert(!bdled_sim_i2c_stop(sim));
    cr_assert_null(bdled_sim_violation_at(sim, 0));
    bdled_sim_close(sim);
}

Test(library, another_device_keeps_what_it_is_given) {
    bdled_sim *sim = NULL;
    uint8_t got[3] = {0};
    cr_assert_eq(bdled_sim_open(&sim, "bd6085", NULL), BDLED_SIM_OK);
    cr_assert_eq(bdled_sim_add_device(sim, 0x76), BDLED_SIM_OUT_OF_RANGE);
    cr_assert_eq(bdled_sim_add_device(sim, 0x50), BDLED_SIM_OK);
    cr_assert(!bdled_sim_i2c(sim, 0x50, (uint8_t[]){0xFF, 0xA5, 0x3C}, 3, NULL, 0));
    cr_assert(!bdled_sim_i2c(sim, 0x50, (uint8_t[]){0xFF}, 1, got, 3));
    cr_assert_arr_eq(got, "\xA5\x3C", 3);
    cr_assert_eq(bdled_sim_i2c(sim, 0x51, NULL, 0, got, 1), BDLED_SIM_ADDRESS_NACK);
    bdled_sim_inject(sim, BDLED_SIM_FAULT_NACK, 3);
    cr_assert_eq(bdled_sim_i2c(sim, 0x50, (uint8_t[]){0, 1}, 2, NULL, 0), BDLED_SIM_DATA_NACK);
    cr_assert(!bdled_sim_i2c(sim, 0x50, (uint8_t[]){0}, 1, got, 1) && got[0] == 0x3C);
    cr_assert_null(bdled_sim_violation_at(sim, 0));
    bdled_sim_close(sim);
}

Test(library, closing_finishes_the_report_and_the_bus_vcd) {
    bdled_sim *sim = NULL;
    cr_assert_eq(bdled_sim_open(&sim, "bd6085", NULL), BDLED_SIM_OK);
    cr_assert_eq(bdled_sim_watch(sim, NULL, NULL), BDLED_SIM_OUT_OF_RANGE);
    cr_assert_eq(bdled_sim_write_report(sim, "/dev/null/r.html", NULL), BDLED_SIM_CANNOT_WRITE);
    cr_assert_eq(bdled_sim_write_report(sim, scratch_path("r.html"), "a <title>"), BDLED_SIM_OK);
    cr_assert_eq(bdled_sim_write_bus_vcd(sim, scratch_path("bus.vcd")), BDLED_SIM_OK);
    bdled_sim_i2c(sim, 0x76, (uint8_t[]){0x20, 0}, 2, NULL, 0);
    cr_assert_eq(bdled_sim_close(sim), BDLED_SIM_OK);
    assert_contains(read_file("r.html"), "a &lt;title&gt;");
    assert_contains(read_file("r.html"), "undefined-register");
    assert_contains(run_shell("bdled-sim replay bus.vcd --chip bd6085").out, "undefined-register");
}
