/* Long seeded sequences of calls, without faults and with them.
 *
 * SOAK_CALLS sets the number of calls for each chip, and SOAK_SEED the first board's seed. A
 * failure names its board's seed, with which it comes first. */
#include <stdio.h>
#include <stdlib.h>

#include "intent.h"

enum { DEFAULT_CALLS = 480, MOST_CALLS_PER_BOARD = 1000, MOST_REPEATS = 3 };

TestSuite(driver_random, .timeout = 120);
TestSuite(driver_soak, .timeout = 3600);

static struct { unsigned calls, errors, overloads, full_checks; } tally;

static uint32_t setting(const char *name, uint32_t fallback) {
    const char *text = getenv(name);
    return text && *text ? (uint32_t)strtoul(text, NULL, 0) : fallback;
}

static void pick_board(uint64_t *dice) {
    /* Every LED pin stays in use, so that the pump can fill up. */
    if (!is_chip("bd6085")) {
        wiring.backlight_leds |= wiring.sub_leds & roll(dice, 256);
        wiring.sub_leds &= ~wiring.backlight_leds;
    }
    if (roll(dice, 3) == 0) {
        wiring.delay_us = NULL;
    }
    OK(bdled_init(dev, &wiring));
    if (bdled_has(wiring.chip, BDLED_HAS_AMBIENT)) {
        set_input(BDLED_SIM_ADC, INTENT_ADC);
    }
    if (is_chip("bd6086")) {
        set_input(BDLED_SIM_RISET, 100 + 10 * roll(dice, 6));
        for (unsigned i = 0; i < 4; i++) {
            set_input(BDLED_SIM_GPIO1 + i, 1);
        }
        /* A slow clock keeps the test quick. */
        EQUAL(bdled_sim_set_square(board, BDLED_SIM_CLK32K, 2048, 50), BDLED_SIM_OK);
    }
}

/* As firmware with no delay function does. */
static void outwait_the_chip(void) {
    for (bdled_timer timer = 0; timer <= BDLED_TIMER_GPIO; timer++) {
        uint32_t us = bdled_remaining_us(dev, timer);
        pass_us(us);
        bdled_elapsed(dev, us);
    }
}

static void restore(void) {
    bdled_status status = bdled_restore(dev);
    for (unsigned i = 0; status == BDLED_NOT_READY && i < MOST_REPEATS; i++) {
        outwait_the_chip();
        status = bdled_restore(dev);
    }
    OK(status);
}

/* A refusal must be for a load above the rating. The driver rounds RGB up to 0.2 mA, and does not
 * count on sub LEDs that fall in the same call. */
static void check_refusal(const intent *before, intent after) {
    for (unsigned i = 0; i < 9; i++) {
        after.leds[i] = after.leds[i] > before->leds[i] ? after.leds[i] : before->leds[i];
    }
    BETWEEN(intent_load(&after), bdled_describe(wiring.chip)->pump_ma - 0.2, 1000);
}

/* Returns whether the chip must now be as asked. */
static bool try_call(intent *asked, uint64_t *dice, bdled_sim_fault fault) {
    uint64_t call = roll(dice, UINT32_MAX);
    intent after = *asked;
    unsigned before = transfer_count;
    EQUAL(bdled_sim_inject(board, fault, 1 + roll(dice, 1 + roll(dice, 4) * roll(dice, 12))),
          BDLED_SIM_OK);
    bdled_status status = make_random_call(&after, call);
    EQUAL(bdled_sim_inject(board, BDLED_SIM_FAULT_NONE, 0), BDLED_SIM_OK);
    for (unsigned i = 0; status == BDLED_NOT_READY && i < MOST_REPEATS; i++) {
        outwait_the_chip();
        after = *asked;
        status = make_random_call(&after, call);
    }
    tally.calls++;
    if (status == BDLED_OVERLOAD) {
        tally.overloads++;
        EQUAL(transfer_count, before);
        check_refusal(asked, after);
        return false;
    }
    *asked = after;
    BETWEEN(intent_load(asked), 0, bdled_describe(wiring.chip)->pump_ma + 1e-6);
    /* Spikes must do no harm. A reset in a byte that the chip sends is seen only by bdled_verify.
     */
    if (status == BDLED_BUS_ERROR && fault != BDLED_SIM_FAULT_NONE &&
        fault != BDLED_SIM_FAULT_SPIKES) {
        tally.errors++;
        pass_us(100);
        return false;
    }
    if (fault == BDLED_SIM_FAULT_RESET) {
        pass_us(100);
        restore();
    }
    OK(status == BDLED_MISMATCH && fault == BDLED_SIM_FAULT_RESET ? BDLED_OK : status);
    return true;
}

static void run_board(const char *chip, uint32_t seed, uint32_t calls, bool with_faults) {
    uint64_t dice = seed;
    open_board(chip, corners[seed % CORNER_COUNT], seed);
    pick_board(&dice);
    intent asked = intent_after_init();
    bool is_whole = true; /* no failed call has been left half done */
    for (unsigned n = 0; n < calls; n++) {
        set_context("in call %u", n);
        unsigned errors = tally.errors;
        bdled_sim_fault fault = with_faults && roll(&dice, 3) == 0 ? 1 + roll(&dice, 6) : 0;
        bool took_effect = try_call(&asked, &dice, fault);
        is_whole = is_whole && tally.errors == errors;
        /* Other calls may come between a failure and its restore. */
        bool loses_power = roll(&dice, 40) == 0;
        if (loses_power) {
            reset_chip();
        }
        if (loses_power || (!is_whole && roll(&dice, 3) == 0)) {
            restore();
            is_whole = took_effect = true;
        }
        if (took_effect) {
            bool in_full = roll(&dice, 6) == 0;
            tally.full_checks += in_full;
            (in_full ? check_all_pins : check_quick_pins)(&asked, is_whole);
        }
        check_rules();
    }
    close_board();
}

static void run_calls(const char *chip, bool with_faults) {
    uint32_t calls = setting("SOAK_CALLS", DEFAULT_CALLS);
    uint32_t each = (calls + CORNER_COUNT - 1) / CORNER_COUNT;
    uint32_t first_seed = setting("SOAK_SEED", 1);
    for (uint32_t seed = first_seed; tally.calls < calls; seed++) {
        run_board(chip, seed, each < MOST_CALLS_PER_BOARD ? each : MOST_CALLS_PER_BOARD,
                  with_faults);
    }
    printf(
        "%s from seed %u: %u calls, %u bus errors, %u overloads refused, %u checks of all pins\n",
        chip, first_seed, tally.calls, tally.errors, tally.overloads, tally.full_checks);
    cr_assert(tally.full_checks > 0 && (tally.errors > 0) == with_faults);
}

#define CHIP_TESTS(chip)                                                                           \
    Test(driver_random, chip) {                                                                    \
        run_calls(#chip, false);                                                                   \
    }                                                                                              \
    Test(driver_soak, chip) {                                                                      \
        run_calls(#chip, true);                                                                    \
    }

EACH_CHIP(CHIP_TESTS)
