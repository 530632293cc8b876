#include <criterion/criterion.h>

#include "bdled_sim.h"
#include "tests/support/support.h"

TestSuite(regs, .timeout = 60);

static void assert_prints(const char *arguments, const char *part) {
    command_result result = run_shell("bdled-sim regs %s", arguments);
    assert_status(result, 0);
    assert_contains(result.out, part);
}

static void assert_refuses(const char *arguments, const char *why) {
    command_result result = run_shell("bdled-sim regs %s", arguments);
    assert_status(result, 2);
    assert_text(result.out, "");
    assert_contains(result.err, why);
}

Test(regs, the_pages_in_the_docs_are_up_to_date) {
    const char *chip;
    for (size_t i = 0; (chip = bdled_sim_chip_name(i)); i++) {
        assert_status(run_shell("bdled-sim regs %s | diff \"$TOP/docs/registers/%s.md\" - || "
                                "{ echo 'Run make docs.'; false; }",
                                chip, chip),
                      0);
    }
}

/* BD6086's 1Fh is write-only, resets to 2Ah, and has CHYS in bits 5:4. */
Test(regs, each_format_shows_a_register_as_the_datasheet_does) {
    assert_prints("BD6086", "| 0x1F | KEY_THRESHOLD | w | 0x2A | CHYS CTH |");
    assert_prints("bd6086 --format md", "| 5:4 | CHYS | 2 |");
    assert_prints("--format json bd6086", "\"address\": 31, \"access\": \"w\", \"reset\": 42,");
    assert_prints("--format json bd6086", "\"CHYS\", \"lsb\": 4, \"width\": 2, \"reset\": 2,");
    assert_prints("bd6086 --format=rdl", "sw = w; hw = r;\n        } CHYS[5:4] = 0x2;");
}

Test(regs, codes_have_their_meanings) {
    assert_prints("bd6184", "0 = 0.2 mA, 1 = 0.4 mA and so on to 127 = 25.6 mA.");
    assert_prints("bd6095 --format json", "[\"off\", \"reserved\", \"sub\", \"main\"]");
}

Test(regs, bad_usage_is_explained) {
    assert_refuses("", "name one chip");
    assert_refuses("bd6086 bd6085", "name one chip");
    assert_refuses("bd6068", "bd6068");
    assert_refuses("bd6086 --format xml", "md, json or rdl");
    assert_refuses("bd6086 --fromat md", "--format");
}
