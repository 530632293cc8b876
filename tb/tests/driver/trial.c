#include "trial.h"

#include <math.h>

enum { SIGNALS = BDLED_SIM_AMB + 1, MOST_POLLS = 8 };

static intent settled;         /* all that was asked for, but for the call under way */
static intent asking;          /* with that call */
static double bounds[SIGNALS]; /* the highest of the requests that the chip may hold */
static double values[SIGNALS];
static double slope_bound; /* a slope on its way down can show again when its gate opens */
static bool was_dimmed;    /* by WPWMIN or the offset, since the backlight was last off */
static bool may_be_reset, has_failed, unseen_reset;

static bool is_backlight(bdled_sim_signal signal) {
    return signal >= led(1) && signal <= led(8) && wiring.backlight_leds >> (signal - led(1)) & 1;
}

static double bound(bdled_sim_signal signal) {
    return fmax(bounds[signal], intent_ceiling(&asking, signal));
}

static bool must_fade(void) {
    bool goes_off = asking.backlight == BACKLIGHT_OFF && settled.backlight != BACKLIGHT_OFF;
    return goes_off && bdled_has(wiring.chip, BDLED_HAS_FADE) && !may_be_reset && !was_dimmed &&
           !has_failed;
}

static void watch(const bdled_sim_event *event, void *unused) {
    (void)unused;
    if (event->kind != BDLED_SIM_EVENT_SIGNAL || (unsigned)event->signal >= SIGNALS) {
        return;
    }
    const char *name = bdled_sim_describe(event->signal)->name;
    double before = values[event->signal];
    values[event->signal] = event->value;
    if (event->value > before) {
        bool may_reopen = is_backlight(event->signal) && was_dimmed;
        double most = fmax(bound(event->signal), may_reopen ? slope_bound : 0);
        check_range(PLACE, name, event->value, 0, most + 1e-3);
    } else if (is_backlight(event->signal) && must_fade()) {
        check_range(PLACE, "a step of the fade to off", before - event->value, 0, 0.201);
    }
    /* A pin that was an output has a level to catch up with. */
    bool keys_are_still = !((asking.interrupts | settled.interrupts) & asking.ever_outputs);
    CHECK(event->signal != BDLED_SIM_INTB || event->value == 1 || !keys_are_still);
}

/* A request that may not have arrived adds to the bounds, and one that has replaces them. */
static void take_request(bool has_arrived) {
    for (bdled_sim_signal signal = 0; (unsigned)signal < SIGNALS; signal++) {
        /* Only a repeat or a restore completes a fade to off. */
        bool replaces = has_arrived && !(has_failed && is_backlight(signal));
        bounds[signal] = replaces ? intent_ceiling(&asking, signal) : bound(signal);
    }
    intent ungated = asking;
    ungated.pwm = false;
    slope_bound = fmax(slope_bound, intent_ceiling(&ungated, led(1)));
    was_dimmed |= asking.pwm || asking.offset > 0;
    if (asking.backlight == BACKLIGHT_OFF && !has_failed) {
        slope_bound = 0;
        was_dimmed = asking.pwm || asking.offset > 0;
    }
    settled = asking;
}

static void pass_reported_us(uint32_t us) {
    pass_us(us);
    bdled_elapsed(dev, us);
}

void trial_begin(void) {
    OK(bdled_init(dev, &wiring));
    if (bdled_has(wiring.chip, BDLED_HAS_AMBIENT)) {
        set_input(BDLED_SIM_ADC, INTENT_ADC);
    }
    if (is_chip("bd6086")) {
        /* The two keys are low when pressed. */
        uint8_t levels;
        for (unsigned i = 0; i < 4; i++) {
            set_input(BDLED_SIM_GPIO1 + i, 1);
        }
        EQUAL(bdled_sim_set_square(board, BDLED_SIM_CLK32K, 25000, 50), BDLED_SIM_OK);
        pass_reported_us(31000);
        OK(bdled_gpio_read(dev, &levels, &(uint8_t){0}));
    }
    asking = intent_after_init();
    has_failed = unseen_reset = false;
    take_request(true);
    for (bdled_sim_signal signal = 0; (unsigned)signal < SIGNALS; signal++) {
        values[signal] = bdled_sim_get(board, signal);
    }
    EQUAL(bdled_sim_watch(board, watch, NULL), BDLED_SIM_OK);
}

static bdled_status attempt(request make, uint64_t which) {
    unsigned failures = failed_transfers;
    asking = settled;
    bdled_status status = make(&asking, which);
    EQUAL(status == BDLED_BUS_ERROR, failed_transfers > failures);
    return status;
}

/* As firmware with no delay function does, while another of its tasks makes harmless calls. */
static bdled_status poll(request make, uint64_t which, bdled_status status) {
    for (unsigned polls = 0; status == BDLED_NOT_READY; polls++) {
        CHECK(!wiring.delay_us && polls < MOST_POLLS);
        for (bdled_timer timer = 0; timer <= BDLED_TIMER_GPIO; timer++) {
            pass_reported_us(bdled_remaining_us(dev, timer));
        }
        if (polls % 2 && !unseen_reset) {
            CHECK(bdled_restore(dev) != BDLED_BUS_ERROR);
        } else if (bdled_has(wiring.chip, BDLED_HAS_FADE)) {
            CHECK(bdled_backlight_fade(dev, asking.rise, asking.fall) != BDLED_BUS_ERROR);
        }
        status = attempt(make, which);
    }
    return status;
}

static void check_verdict(bdled_status status, unsigned transfers) {
    double rating = bdled_describe(wiring.chip)->pump_ma;
    if (status == BDLED_OVERLOAD) {
        EQUAL(transfers, 0);
        BETWEEN(intent_load(&asking, true), rating + 1e-6, 1000);
        return;
    }
    BETWEEN(intent_load(&asking, false), 0, rating + 1e-6);
    CHECK(status == BDLED_OK || status == BDLED_BUS_ERROR ||
          (status == BDLED_MISMATCH && unseen_reset));
    /* With no word of the reset, its flag on a high pin looks just like a tap on the key. */
    EQUAL(unseen_reset ? 0 : asking.changes_told & ~asking.ever_outputs, 0);
    asking.changes_told = 0;
}

/* What the driver cannot help: it knows of no reset, or was told not to wait for a fade. */
static void check_broken_rules(void) {
    if (unseen_reset) {
        bdled_sim_take_violations(board, "ambient-not-ready");
        bdled_sim_take_violations(board, "unmask-early");
    }
    if (asking.standby || has_failed) {
        bdled_sim_take_violations(board, "fade-cut");
    }
    check_rules();
}

/* A request for more load is not kept if the bus fails before there is room for it. */
static bool may_lack_room(void) {
    double backlight = slope_bound * __builtin_popcount(wiring.backlight_leds);
    return backlight + intent_load(&settled, true) + intent_load(&asking, true) >
           bdled_describe(wiring.chip)->pump_ma;
}

bdled_status trial_call(request make, uint64_t which, bdled_sim_fault fault, uint32_t byte) {
    unsigned transfers = transfer_count;
    unsigned bytes = byte_count;
    EQUAL(bdled_sim_inject(board, fault, byte), BDLED_SIM_OK);
    may_be_reset = fault == BDLED_SIM_FAULT_RESET;
    bdled_status status = attempt(make, which);
    EQUAL(bdled_sim_inject(board, BDLED_SIM_FAULT_NONE, 0), BDLED_SIM_OK);
    /* A reset in a byte that the chip sends fails no transfer. */
    unseen_reset |= may_be_reset && status != BDLED_BUS_ERROR && byte_count - bytes >= byte;
    CHECK(status != BDLED_BUS_ERROR ||
          (fault != BDLED_SIM_FAULT_NONE && fault != BDLED_SIM_FAULT_SPIKES));
    pass_us(100);
    may_be_reset = false;
    if (status == BDLED_BUS_ERROR && may_lack_room()) {
        has_failed = true;
        status = attempt(make, which);
    }
    status = poll(make, which, status);
    check_verdict(status, transfer_count - transfers);
    if (status == BDLED_OVERLOAD) {
        asking = settled;
        return status;
    }
    has_failed |= status == BDLED_BUS_ERROR;
    take_request(status != BDLED_BUS_ERROR);
    check_broken_rules();
    return status;
}

void trial_unseen_reset(void) {
    may_be_reset = unseen_reset = true;
    reset_chip();
    may_be_reset = false;
}

static bdled_status restore(intent *asked, uint64_t unused) {
    (void)asked, (void)unused;
    return bdled_restore(dev);
}

void trial_restore(void) {
    OK(trial_call(restore, 0, BDLED_SIM_FAULT_NONE, 0));
    if (unseen_reset && is_chip("bd6086")) {
        pass_reported_us(bdled_remaining_us(dev, BDLED_TIMER_GPIO));
        OK(ask_reading(&(intent){0}, false));
    }
    has_failed = unseen_reset = false;
    take_request(true);
}

bool trial_is_whole(void) {
    return !has_failed && !unseen_reset;
}

void trial_check_pins(bool all) {
    if (!unseen_reset) {
        const intent shown = intent_shown(&settled);
        (all ? check_all_pins : check_quick_pins)(&shown, !has_failed);
    }
}
