/* What the reader refuses, and how it says so. */
#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/support.h"
#include "tests/vectors/harness.h"

TestSuite(mistakes, .timeout = 60);

Test(mistakes, a_typo_gets_the_nearest_name) {
    refuses("wirte 3 1", "t.vec:3: error: unknown statement \"wirte\"; did you mean \"write\"?");
    refuses("expect wled1 1mA", "unknown probe \"wled1\"; did you mean \"led1\"?");
    refuses("set lihgt 1lx", "unknown input \"lihgt\"; did you mean \"light\"?");
    refuses("allow fade_cut", "did you mean \"fade-cut\"?");
    refuses("expect violation reserved-bits", "did you mean \"reserved-bit\"?");
    refuses("expect violaton reserved-bit", "did you mean \"violation\"?");
    refuses("expect kblt frequncy 1Hz over 1s", "did you mean \"frequency\"?");
    refuses("expect led1 1mA withn 1s", "did you mean \"within\"?");
    refuses("expect led1 1mAA", "did you mean \"mA\"?");
    refuses("wait 5 msec", "did you mean \"ms\"?");
    refuses("fault spike", "did you mean \"spikes\"?");
    refuses("chip bd6068", "did you mean \"bd6086\"?");
}

Test(mistakes, values) {
    refuses("wait 5", "has no unit");
    refuses("wait 5mA", "has the wrong unit");
    refuses("wait", "is missing");
    refuses("wait -1ms", "negative");
    refuses("wait 1,5ms", "comma");
    refuses("wait 1.2.3ms", "not a number");
    refuses("wait nan s", "not a number");
    refuses("wait 1e999s", "not a number");
    refuses("wait 1ms 2ms", "unexpected \"2ms\"");
    refuses("expect led1 20", "has no unit");
    refuses("expect led1 1mA..2", "has no unit");
    refuses("expect led1 2mA..1mA", "is empty");
    refuses("expect led1 1...2mA", "two dots");
    refuses("expect gc1 1V", "plain number");
    refuses("expect led1 1mA within 2ms..1ms", "is empty");
    refuses("expect led1 changes 1", "\"over\" is missing");
    refuses("expect led1 duty 5% over 1s", "only a pin");
    refuses("expect reg[256] 0", "from 0 to 255");
    refuses("expect reg[3 0", "expected \"]\"");
}

Test(mistakes, transfers) {
    refuses("write 3", "the data byte is missing");
    refuses("write 3 0x100", "from 0 to 255");
    refuses("write 3 -1", "from 0 to 255");
    refuses("write 3 1.5", "whole number");
    refuses("write 3 1F", "not a number");
    refuses("write 3 0b12", "not a number");
    refuses("write 3 0x", "not a number");
    refuses("read 3 =", "missing");
    refuses("read 3 4", "expected \"=\"");
    refuses("fault nack at byte 0", "from 1 to");
}

Test(mistakes, inputs) {
    refuses("set resetb 2", "a pin takes 0, 1 or a square wave");
    refuses("set resetb", "a pin takes");
    refuses("set wpwmin 0Hz", "limited to 0.0001 Hz");
    refuses("set wpwmin 11MHz", "10 MHz");
    refuses("set wpwmin 1kHz 101%", "from 0 to 100");
    refuses("set adc 256", "from 0 to 255");
    refuses("set adc 1.5", "whole numbers");
    refuses("set light -1lx", "light takes values from 0 lx");
    refuses("set led1 1mA", "cannot be set");
    refuses("expect vbat 3V", "not a probe");
}

Test(mistakes, every_chip_of_the_case_must_have_the_signal) {
    assert_text(mistakes_in("chip bd6084 bd6086\ntest \"t\"\nexpect led8 0\nset osync 1\n"),
                "t.vec:3: error: bd6086 has no led8\nt.vec:4: error: bd6084 has no osync\n");
}

Test(mistakes, structure) {
    assert_contains(mistakes_in("test \"t\"\n"), "t.vec:1: error: no chip is named");
    assert_text(mistakes_in("chip bd6086\nwait 1s\nwait 1s\n"),
                "t.vec:2: error: \"wait\" stands outside a case; start one with test \"TITLE\"\n");
    refuses("chip bd6084; wait 1s", "t.vec:4: error: \"wait\" stands outside");
    refuses("\033[1mwait 1s", "control character 1Bh");
    refuses("chip", "the chip is missing");
    refuses("test t", "double quotes");
    refuses("test \"t", "double quotes");
    refuses("test \"t\" u", "double quotes");
    refuses("end", "has no \"repeat\"");
    refuses("repeat 2; wait 1s", "t.vec:3: error: this \"repeat\" has no \"end\"");
    refuses("repeat 2; test \"u\"", "t.vec:3: error: this \"repeat\" has no \"end\"");
}

static const char *times(size_t count, const char *text) {
    size_t length = strlen(text);
    char *all = (char *)formatted("%*s", (int)(count * length), "");
    for (size_t i = 0; i < count * length; i++) {
        all[i] = text[i % length];
    }
    return all;
}

Test(mistakes, the_list_of_errors_ends) {
    refuses(times(20, "x;"), "t.vec:22: error: unknown statement");
    refuses(times(999, "x;"), "t.vec:23: error: too many errors");
}

Test(mistakes, each_limit_is_exact) {
    refuses(formatted("#%s", times(65535, "x")), "");
    refuses(formatted("#%s", times(65536, "x")),
            "t.vec:3: error: the line is longer than the limit");
    refuses(formatted("%s%s", times(32, "repeat 1;"), times(32, "end;")), "");
    refuses(times(33, "repeat 1;"),
            "t.vec:35: error: repeats are nested deeper than the limit of 32");
    refuses("repeat 99999999; end", "");
    refuses("repeat 100000000; end", "limit of 100000000 statements");
    refuses("repeat 99999; repeat 99999; repeat 99999; end; end; end", "limit of 100000000");
    refuses("repeat 168; wait 60min; end", "");
    refuses("repeat 168; wait 60min; end; expect scl 1 for 1us",
            "t.vec:6: error: the case is past");
    refuses("expect scl 1 within 10081min", "limit of 168 hours");
    refuses("repeat 999; expect scl 1 within 60min; end", "");
}
