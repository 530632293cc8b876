/* Lost writes, recoveries and faults, on a bit-banged bus. */
#include <stdio.h>
#include <string.h>

#include "bitbang.h"
#include "tests/support/support.h"

TestSuite(bus_protocol, .timeout = 120);

static void begin_write(uint8_t reg) {
    send_part(START);
    cr_assert(send_byte(0xEC) && send_byte(reg));
}

Test(bus_protocol, a_byte_is_cut_from_its_second_clock_on) {
    for (unsigned n = 0; n < 2 * 8; n++) {
        use_controller(&plain);
        begin_write(0x05);
        cr_assert(send_byte(0x11));
        for (unsigned bit = 0; bit < n / 2; bit++) {
            send_bit(true);
        }
        send_part(n % 2 ? RESTART : STOP);
        assert_text(broken_rules(), n / 2 > 0 ? "byte-cut " : "");
        cr_assert_eq(bdled_sim_peek(bus_board, 0x06), 0xA4);
    }
    assert_contains(message_of("byte-cut"), "a START came in clock 8 of a byte for 06h");
}

Test(bus_protocol, only_a_write_after_a_lone_register_address_is_split) {
    use_controller(&plain);
    begin_write(0x05);
    send_part(STOP);
    begin_write(0x05);
    cr_assert(send_byte(0x5A));
    send_part(RESTART);
    cr_assert(send_byte(0xEC) && send_byte(0x06));
    send_part(RESTART);
    send_byte(0xD0);
    send_part(RESTART);
    cr_assert(send_byte(0xEC) && send_byte(0x05));
    assert_text(message_of("split-write"), "");
    send_part(RESTART);
    cr_assert(send_byte(0xEC) && send_byte(0x03));
    send_part(STOP);
    assert_text(broken_rules(), "split-write ");
    assert_contains(message_of("split-write"), "the register address 05h");
}

static void stop_in_the_acknowledge(void) {
    use_controller(&plain);
    begin_write(0x02);
    cr_assert(send_byte(0x01));
    follow_recipe("D 5000", true);
}

Test(bus_protocol, a_held_bus_counts_until_it_is_recovered) {
    stop_in_the_acknowledge();
    assert_text(broken_rules(), "bus-held ");
    send_part(STOP);
    assert_text(broken_rules(), "");
}

Test(bus_protocol, a_new_transfer_on_a_held_bus_is_no_recovery) {
    stop_in_the_acknowledge();
    send_part(START);
    send_byte(0xEC);
    send_part(STOP);
    assert_contains(broken_rules(), "bus-held ");
}

static bool sda_is_free(void) {
    return bdled_sim_get(bus_board, BDLED_SIM_SDA) > 0;
}

static void nine_clocks(void) {
    for (unsigned i = 0; i < 9; i++) {
        send_bit(true);
    }
    send_part(STOP);
}

static void start_and_nine_clocks(void) {
    send_part(sda_is_free() ? START : RESTART);
    nine_clocks();
}

static void clocks_until_free(void) {
    for (unsigned i = 0; i < 9 && !follow_recipe("c D 5000 R", true); i++) {
        follow_recipe("C 5000", true);
    }
    follow_recipe("c d 5000 C 5000 D 5000", true);
}

static void stop_on_every_pulse(void) {
    for (unsigned i = 0; i < 9; i++) {
        follow_recipe("c 2500 d 2500 C 2500 D 2500", true);
        if (sda_is_free()) {
            return;
        }
    }
}

Test(bus_protocol, the_usual_recoveries_from_an_abandoned_read_are_quiet) {
    static void (*const recoveries[])(void) = {nine_clocks, start_and_nine_clocks,
                                               clocks_until_free, stop_on_every_pulse};
    static const uint8_t values[] = {0x00, 0x5A, 0xA5, 0xFF};
    for (unsigned n = 0; n < 4 * 4 * 18; n++) {
        const uint8_t value = values[n / 4 % 4];
        use_controller(&plain);
        begin_write(0x05);
        cr_assert(send_byte(value) && send_byte(value));
        send_part(STOP);
        begin_write(0x05);
        send_part(RESTART);
        cr_assert(send_byte(0xED));
        for (unsigned clock = 0; clock < n / 16; clock++) {
            send_bit(clock != 8);
        }
        follow_recipe(n / 16 == 9 ? "c D 5000 C 1000000" : "1000000", true);
        recoveries[n % 4]();
        cr_assert(write_and_read_back(), "recovery %u after %u clocks", n % 4, n / 16);
        cr_assert_str_empty(broken_rules(), "recovery %u after %u clocks of %02Xh: %s", n % 4,
                            n / 16, value, broken_rules());
    }
}

Test(bus_protocol, a_last_byte_that_is_acknowledged_is_reported_whatever_follows_it) {
    for (uint8_t reg = 0x04; reg <= 0x05; reg++) { /* 74h begins with a 0, and A4h with a 1 */
        use_controller(&plain);
        begin_write(reg);
        send_part(RESTART);
        cr_assert(send_byte(0xED));
        receive_byte(true);
        send_part(STOP);
        assert_contains(broken_rules(), "read-not-nacked ");
    }
}

Test(bus_protocol, a_scan_and_a_clock_of_10_Hz_are_quiet) {
    use_controller(&plain);
    for (uint8_t address = 0; address < 128; address++) {
        send_part(START);
        cr_assert_eq(send_byte((uint8_t)(address << 1)), address == 0x76);
        send_part(STOP);
    }
    assert_text(broken_rules(), "");
    use_controller(&(controller){.recipes = {"d 50000000", "c B 50000000 C 50000000 R",
                                             "c D 50000000 C 50000000 d 50000000",
                                             "c d 50000000 C 50000000 D 50000000"}});
    begin_write(0x05);
    cr_assert_null(bdled_sim_violation_at(bus_board, 0));
    send_part(STOP);
    cr_assert(write_and_read_back());
    assert_text(broken_rules(), "");
}

Test(bus_protocol, each_fault_strikes_and_excuses_neither_timing_nor_the_next_transfer) {
    controller hasty = plain;
    snprintf(hasty.recipes[BIT], RECIPE_SIZE, "c B 1000 C 5000 R");
    for (unsigned n = 0; n < 5 * 3; n++) {
        const bdled_sim_fault fault = 1 + n % 5;
        use_controller(&plain);
        cr_assert_eq(bdled_sim_inject(bus_board, fault, 1 + n / 5), BDLED_SIM_OK);
        send_part(START);
        const bool acknowledged = send_byte(0xEC) && send_byte(0x05) && send_byte(0x5A);
        send_part(STOP);
        cr_assert(!acknowledged || bdled_sim_peek(bus_board, 0x05) != 0x5A, "fault %u", fault);
        bdled_sim_inject(bus_board, BDLED_SIM_FAULT_NONE, 0);
        follow_recipe("100000", true);
        cr_assert(write_and_read_back(), "fault %u at byte %u", fault, 1 + n / 5);
        assert_text(broken_rules(), "");

        use_controller(&hasty);
        bdled_sim_inject(bus_board, fault, 1 + n / 5);
        send_part(START);
        (void)(send_byte(0xEC) && send_byte(0x05) && send_byte(0x5A));
        send_part(STOP);
        cr_assert(strstr(message_of("i2c-timing"), "tLOW is 1000 ns"), "fault %u at byte %u", fault,
                  1 + n / 5);
    }
}

Test(bus_protocol, a_message_has_the_worst_time_and_every_register) {
    use_controller(&plain);
    begin_write(0x05);
    follow_recipe("c 1200 C 5000 c 700 C 5000 c 900 C 5000", true);
    assert_text(message_of("i2c-timing"),
                "tLOW is 700 ns, below the minimum of 1300 ns. Keep SCL low for longer.");

    use_controller(&plain);
    for (const uint8_t *reg = (const uint8_t[]){0x20, 0x07, 0x08, 0x09, 0x40, 0x20, 0}; *reg;
         reg++) {
        cr_assert_eq(bdled_sim_i2c(bus_board, 0x76, reg, 1, &(uint8_t){0}, 1), 0);
    }
    assert_contains(message_of("undefined-register"), "20h was read");
    assert_contains(message_of("undefined-register"), " Also at 07h to 09h, 40h.");
}
