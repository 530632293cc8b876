/* The `call` statement's bindings and mistakes. vectors/ runs each binding. */
#include <criterion/criterion.h>
#include <string.h>

#include "tests/support/support.h"
#include "vectors/calls.h"
#include "vectors/calls_table.h"

TestSuite(driver_calls, .timeout = 60);

Test(driver_calls, every_public_function_has_a_binding_and_a_vector) {
    const char *names = run_shell("grep -E '^[A-Za-z]' \"$TOP/cdriver/include/bdled.h\" | "
                                  "grep -v ^typedef | grep -oE 'bdled_[a-z_0-9]+\\(' | sort")
                            .out;
    const char *manual = run_shell("cat \"$TOP/docs/calls.md\"").out;
    const char *vectors = run_shell("cat \"$TOP\"/vectors/*/driver*.vec").out;
    size_t count = 0;
    for (const char *at = names; (at = strchr(at, '(')); at++) {
        count++;
    }
    for (size_t i = 0; i < count; i++) {
        cr_assert_not_null(call_binding_at(i), "a function in bdled.h has no binding:\n%s", names);
        assert_contains(names, formatted("bdled_%s(", call_binding_at(i)->name));
        assert_contains(vectors, formatted("call %s", call_binding_at(i)->name));
        assert_contains(manual, formatted("| `%s", call_binding_at(i)->name));
    }
    cr_assert_null(call_binding_at(count));
}

static void assert_mistake(const char *text, const char *message) {
    char error[512] = "";
    cr_assert_null(call_parse(text, error, sizeof error), "\"%s\" was taken", text);
    assert_contains(error, message);
}

Test(driver_calls, a_mistake_is_found_before_anything_runs) {
    assert_mistake("", "the driver function is missing");
    assert_mistake("backlite_set 5mA", "did you mean \"backlight_set\"?");
    assert_mistake("backlight_set", "the current is missing");
    assert_mistake("backlight_set 5", "mA");
    assert_mistake("backlight_set 5V", "mA");
    assert_mistake("backlight_set -5mA", "does not fit");
    assert_mistake("backlight_set 1e30mA", "does not fit");
    assert_mistake("backlight_set 1..5mA", "one value, not a range");
    assert_mistake("backlight_set 5mA 6mA", "unexpected \"6mA\"");
    assert_mistake("backlight_set 5mA = ok", "has no result");
    assert_mistake("backlight_set 5mA fails", "the status is missing");
    assert_mistake("backlight_set 5mA fails ok", "no failure");
    assert_mistake("regulator_set 1.5 1.8V", "whole number");
    assert_mistake("sub_set 9 5mA", "LEDs are numbers");
    assert_mistake("gpio_write gpio1,gpio5 high", "unknown pin \"gpio5\"");
    assert_mistake("rgb_load rgb1 red 70mA", "does not fit");
    assert_mistake("rgb_load rgb1 gren 5mA", "did you mean \"green\"?");
    assert_mistake("rgb_load rgb1 red 5mA red 6mA", "\"red\" is given twice");
    assert_mistake("ambient_table 1mA 2mA", "the current at level 2 is missing");
    assert_mistake("ambient_read =", "the level is missing");
}

static void assert_mismatch(const char *statements, const char *message) {
    write_file("case.vec", formatted("chip bd6086\ntest \"t\"\n%s\n", statements));
    command_result result = run_shell("bdled-sim run case.vec 2>&1");
    assert_status(result, 1);
    assert_contains(result.out, message);
}

Test(driver_calls, another_outcome_fails_the_case) {
    assert_mismatch("call backlight_set 26mA",
                    "expected ok from bdled_backlight_set, got bad-argument");
    assert_mismatch("call restore fails bus-error",
                    "expected bus-error from bdled_restore, got ok");
    assert_mismatch("call backlight_read = 1..2mA",
                    "expected current 1 mA..2 mA from bdled_backlight_read, got 0 mA");
    assert_mismatch("call gpio_read = none gpio1,gpio3",
                    "expected changed pin gpio1,gpio3 from bdled_gpio_read, got none");
    assert_mismatch("call has rgb = no", "expected answer no from bdled_has, got yes");
    assert_mismatch("call describe = 8", "expected LED count 8 from bdled_describe, got 7");
    assert_mismatch("fault nack\ncall restore", "write `call init` before any fault");
}
