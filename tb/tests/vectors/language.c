/* Each statement, passing and failing. Most timing cases watch a pin that the case itself drives,
 * so that the right answer is known to the nanosecond. */
#include <criterion/criterion.h>

#include "tests/vectors/harness.h"

TestSuite(language, .timeout = 60);

/* LED1 at (49 + 1) x 0.2 mA, REG1 at 2.8 V, and a pin that falls at 250 us and rises at 1 ms. */
#define LIT "write 7 0; write 3 49; write 2 0x10; wait 20ms;"
#define LDO "write 2 1; wait 1ms;"
#define WAVE "set gpio1 1kHz 25%;"

Test(language, numbers_in_every_base) {
    passes("write 3 99; expect reg[3] 0x63; expect reg[03h] 63H; expect reg[0b11] 0b1100011");
    passes("write 3 0Bh; expect reg[3] 11");
    passes("write 3 0b11; expect reg[3] 3");
    passes("write 7 0B1h; expect reg[7] 177; write 7 FFh; expect reg[7] FFh for 1us");
    passes("write 7 010; expect reg[7] 10; write 7 C0h; expect reg [ 0X07 ] = 0XC0");
    fails("write 3 99; expect reg[3] 98", "expected reg[0x03] 0x62, got 0x63");
}

Test(language, spelling_is_free_where_it_is_clear) {
    passes(LIT "\tEXPECT  Led1\t10 MA # a \"comment\"; expect led1 10000 µA; expect led1 1e4μa");
    passes(LIT "expect led1 9 .. 11 mA; expect led1 9000uA..11mA; expect led1 10\u00A0mA#x");
    passes("expect led1 0; expect led1 0..1mA; wait 0; expect ldo1 0 for 0; expect pump 0");
    passes("set temp -30C; set temp −5 °C; set vbat 3300mV; set riset 240 K; set light 1.5lx");
    passes("write 3, 1; read 0Dh=0; set gpio1 = 1; expect gpio1 1");
}

Test(language, units_of_time) {
    fails("wait 1min; wait 2s; wait 3ms; wait 4us; wait 5ns; expect scl 0",
          "8: at 62.003004005 s:");
    fails("wait .5ms; wait 0.1us; expect scl 0", "5: at 500.1 us:");
}

Test(language, one_number_has_a_tolerance_and_a_range_has_none) {
    passes(LIT "expect led1 10.001mA; expect led1 9.999mA; expect led1 10mA..10mA");
    fails(LIT "expect led1 10.0011mA", "expected led1 10.0011 mA, got 10 mA");
    fails(LIT "expect led1 9.9989mA", "got 10 mA");
    fails(LIT "expect led1 10.0001..11mA", "expected led1 10.0001 mA..11 mA, got 10 mA");
    fails(LIT "expect led1 9..9.9999mA", "got 10 mA");
    passes(LDO "expect ldo1 2.801V; expect ldo1 2799mV; expect ldo1 2800mV..2.8V");
    fails(LDO "expect ldo1 2.8011V", "got 2.8 V");
}

Test(language, for_holds_at_every_instant) {
    passes(WAVE "expect gpio1 1 for 249us; expect gpio1 0 within 1us..1us");
    fails(WAVE "expect gpio1 1 for 2ms",
          "4: at 250 us: expected gpio1 1 for 2 ms, got 0 after 250 us");
    fails("expect gpio1 1 for 1ms", "got 0 after 0 s");
    fails("set gpio1 1Hz 99.9999%; expect gpio1 1 for 2s", "got 0 after 999.999 ms");
}

Test(language, within_needs_the_first_instant_in_the_window) {
    passes(WAVE "expect gpio1 0 within 250us; expect gpio1 1 within 750us..750us");
    passes(WAVE "expect gpio1 1 within 0; expect gpio1 0 within 200..300us");
    fails(WAVE "expect gpio1 0 within 249us", "at 249 us: expected gpio1 0 within 249 us, got 1");
    fails(WAVE "expect gpio1 0 within 251us..2ms", "got 0 too early, after 250 us");
    fails(WAVE "expect gpio1 1 within 1ns..2ms", "too early, after 0 s");
    passes("set gpio1 1Hz; expect gpio1 0 within 500ms..500ms");
}

Test(language, changes_are_counted_over_the_whole_time) {
    passes(WAVE "expect gpio1 changes 19 over 9.5ms; expect gpio2 changes 0 over 1ms");
    passes("set gpio1 100Hz; expect gpio1 changes 200..201 over 1.001s");
    fails(WAVE "expect gpio1 changes 18 over 9.5ms",
          "expected gpio1 changes 18 over 9.5 ms, got 19");
    passes("write 7 0x22; write 3 9; write 2 0x10; expect reg[0x0A] changes 9 over 50ms");
}

Test(language, frequency_and_duty_span_whole_periods) {
    passes(WAVE "expect gpio1 frequency 1kHz over 2.1ms; expect gpio1 duty 25% over 3.7ms");
    passes(WAVE "expect gpio1 frequency 1001Hz over 5ms; expect gpio1 duty 25.025 % over 5ms");
    fails(WAVE "expect gpio1 frequency 1001.1Hz over 5ms", "got 1 kHz");
    fails(WAVE "expect gpio1 duty 25.03% over 5ms",
          "expected gpio1 duty 25.03 % over 5 ms, got 25 %");
    passes(
        "set osync 2MHz; expect osync frequency 2 mhz over 20us; expect osync duty 50% over 20us");
}

Test(language, a_steady_pin_measures_and_part_of_a_period_fails) {
    passes("expect scl frequency 0Hz over 1ms; expect scl duty 100% over 1ms");
    passes("expect gc1 duty 0% over 1ms; set gpio1 1kHz 100%; expect gpio1 duty 100% over 3ms");
    fails("expect gc1 frequency 1Hz over 1ms", "got 0 Hz");
    fails(WAVE "expect gpio1 frequency 0Hz..1MHz over 500us", "less than a period");
    fails(WAVE "expect gpio1 duty 0..100% over 1.5ms", "less than a period");
}

Test(language, set_takes_no_time_and_can_be_undone) {
    fails("set gpio1 1kHz; set vbat 4V; set light 9lx; expect gpio1 0", "6: at 0 s:");
    passes(WAVE "set gpio1 1; expect gpio1 1 for 3ms");
#define MEASURE "write 9 0; write 0x0B 0x11; expect sbias 3V within 1ms; expect sbias 0V within "
    passes("set osc 800kHz;" MEASURE "99ms..101ms");
    passes("set osc 800kHz; set osc typical;" MEASURE "79ms..81ms");
    passes("set adc 100;" MEASURE "81ms; wait 1ms; expect amb 9");
    passes("set adc 100; set adc unset;" MEASURE "81ms; wait 1ms; expect amb 0");
}

Test(language, read_compares_every_listed_byte) {
    passes("read 0x0D; allow read-write-only; read 0x0A = 0 0 0 0");
    fails("read 0x0D = 1", "expected 0x01 from the read of 0x0D, got 0x00");
    fails("read 0x0A = 0 0 7", "expected 0x07 from byte 3 of the read of 0x0A, got 0x00");
}

Test(language, transfers_need_both_wires_released) {
    fails("set scl 0; write 3 1", "4: at 0 s: a write needs scl and sda at 1");
    fails("set sda 0; read 0x0D fails", "set sda 1");
    fails("set scl 1kHz; read 0x0D", "set scl 1");
    passes("set scl 0; wait 9us; set scl 1; wait 9us; write 3 1");
}

Test(language, faults_and_failing_transfers) {
    fails("fault nack; write 3 1", "expected the write to 0x03 to be acknowledged, got");
    fails("write 3 1 fails", "to fail, got: every byte acknowledged");
    passes("fault nack at byte 3; write 3 1 fails nack; expect reg[3] 0; write 3 1");
    passes("fault lost-ack at byte 3; write 3 1 fails; expect reg[3] 1");
    passes("fault sda-stuck; read 0x0D fails bus-error; fault none; wait 9us; read 0x0D = 0");
    fails("fault sda-stuck; write 3 1 fails nack", "to fail with a NACK");
    fails("fault nack; write 3 1 fails bus-error", "to fail with a bus error");
    passes("fault drop at byte 3; write 3 1 fails; write 3 2; expect reg[3] 2");
    passes("write 3 1; fault reset; wait 1ms; expect reg[3] 0");
    passes("fault spikes at byte 3; write 3 0x55; expect reg[3] 0x55");
    passes("fault nack; fault none; write 3 1");
}

Test(language, a_violation_is_expected_once_for_all_its_times) {
    passes("read 3; read 3; expect violation read-write-only");
    fails("read 3; expect violation read-write-only; expect violation read-write-only",
          "expected a violation of read-write-only, got none");
    fails("read 3; expect violation READ-WRITE-ONLY; wait 1us; read 3; read 3",
          "6: unexpected read-write-only");
    passes("allow read-write-only; read 3");
    fails("read 3; allow read-write-only", "3: unexpected read-write-only");
}

Test(language, repeats_nest) {
    fails("repeat 3; wait 1ms; repeat 4; wait 1us; end; end; expect scl 0", "9: at 3.012 ms:");
    passes("repeat 0; repeat 2; expect scl 0; end; end; repeat 5; end");
    fails(WAVE "repeat 2; repeat 2; wait 100us; expect gpio1 1; end; end", "(pass 2 of 2, 1 of 2)");
}

#define BIT(level) "set sda " #level "; wait 2us; set scl 1; wait 2us; set scl 0; wait 1us;"
#define ADDRESSED                                                                                  \
    "set sda 0; wait 2us; set scl 0; wait 1us;" BIT(1) BIT(1) BIT(1) BIT(0) BIT(1) BIT(1) BIT(0)   \
        BIT(0) BIT(1)
#define STOP_AFTER(setup) "set sda 0; wait 2us; set scl 1; wait " setup "; set sda 1;"

Test(language, the_last_edge_on_the_wires_is_judged_too) {
    passes(ADDRESSED STOP_AFTER("600ns"));
    passes(ADDRESSED STOP_AFTER("500ns") "expect violation i2c-timing");
    fails(ADDRESSED STOP_AFTER("500ns"), "unexpected i2c-timing");
}
