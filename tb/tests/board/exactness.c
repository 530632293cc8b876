/* Jumping over idle edges must give what clocking every edge gives, at the same instants. */
#include <criterion/criterion.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "bdled_sim.h"
#include "chips/chips.h"
#include "tests/support/support.h"

TestSuite(exactness, .timeout = 120);

enum { ACTIONS = 400, MOST_CHANGES = 1000000 };

typedef struct {
    uint64_t time_ns;
    int what; /* a signal, or 256 + a register */
    double value;
} change;

typedef struct {
    bdled_sim *sim;
    const regmap *map;
    unsigned random;
    change *changes;
    size_t count;
} scenario;

static unsigned below(scenario *s, unsigned limit) {
    return (unsigned)rand_r(&s->random) % limit;
}

static void note(scenario *s, int what, double value) {
    if (s->count < MOST_CHANGES) {
        s->changes[s->count++] = (change){bdled_sim_now_ns(s->sim), what, value};
    }
}

static void on_event(const bdled_sim_event *event, void *user) {
    if (event->kind == BDLED_SIM_EVENT_SIGNAL) {
        note(user, (int)event->signal, event->value);
    }
}

static void write_at_random(scenario *s) {
    const regmap_field *field = &s->map->fields[below(s, (unsigned)s->map->field_count)];
    uint8_t bytes[2] = {field->address, (uint8_t)below(s, 256)};
    /* Mostly fast settings and few resets, so that much happens in little time. */
    if (field->address == 0 && below(s, 20) > 0) {
        bytes[1] &= 0xFE;
    } else if (field->name[0] == 'T' && below(s, 4) > 0) {
        bytes[1] &= 0x30;
    }
    bdled_sim_i2c(s->sim, 0x76, bytes, 2, NULL, 0);
}

static void read_at_random(scenario *s) {
    uint8_t reg = (uint8_t)below(s, 0x3A);
    uint8_t bytes[2];
    bdled_sim_i2c(s->sim, 0x76, &reg, 1, bytes, sizeof bytes);
}

static void drive_a_pin(scenario *s) {
    bdled_sim_signal pin = BDLED_SIM_WPWMIN + below(s, BDLED_SIM_GPIO4);
    if (pin == BDLED_SIM_SCL || pin == BDLED_SIM_SDA) {
        bdled_sim_inject(s->sim, BDLED_SIM_FAULT_SPIKES, 1 + below(s, 3));
    } else if (pin == BDLED_SIM_CLK32K) {
        bdled_sim_set_square(s->sim, pin, 30000 + below(s, 20000), 50);
    } else if (below(s, 4) == 0) {
        bdled_sim_set_square(s->sim, pin, 10 + below(s, 3000), 1 + below(s, 99));
    } else {
        bdled_sim_set(s->sim, pin, below(s, 2));
    }
}

static void change_surroundings(scenario *s, double typical_hz) {
    bdled_sim_set(s->sim, BDLED_SIM_OSC, typical_hz * (0.8 + 0.1 * below(s, 5)));
    bdled_sim_set(s->sim, BDLED_SIM_VBAT, 2.7 + 0.01 * below(s, 160));
    bdled_sim_set(s->sim, BDLED_SIM_VF, 2.8 + 0.1 * below(s, 12));
    bdled_sim_set(s->sim, BDLED_SIM_LIGHT, 1 << below(s, 15));
    bdled_sim_set(s->sim, BDLED_SIM_TEMP, below(s, 8) == 0 ? 200 : 150 + below(s, 30));
    bdled_sim_set(s->sim, BDLED_SIM_I2C, 100e3 + below(s, 300000));
}

static void act(scenario *s, double typical_hz) {
    const unsigned choice = below(s, 400);
    if (choice == 0) {
        bdled_sim_set(s->sim, BDLED_SIM_RESETB, 0);
        bdled_sim_run(s->sim, below(s, 15000));
        bdled_sim_set(s->sim, BDLED_SIM_RESETB, 1);
    } else if (choice == 1) {
        const bdled_sim_signal supply = below(s, 2) ? BDLED_SIM_VBAT : BDLED_SIM_VIO;
        const double volts = bdled_sim_get(s->sim, supply);
        bdled_sim_set(s->sim, supply, 0);
        bdled_sim_run(s->sim, below(s, 1U << below(s, 20)));
        bdled_sim_set(s->sim, supply, volts);
    } else if (choice < 240) {
        write_at_random(s);
    } else if (choice < 260) {
        read_at_random(s);
    } else if (choice < 320) {
        drive_a_pin(s);
    } else if (choice < 340) {
        change_surroundings(s, typical_hz);
    } else {
        bdled_sim_run(s->sim, choice < 344 ? 90000000 : below(s, 1U << (8 + below(s, 16))));
    }
}

static scenario play(const char *chip, bdled_sim_options options) {
    scenario s = {.map = chip_find(chip)->map, .random = options.seed};
    s.changes = calloc(MOST_CHANGES, sizeof *s.changes);
    cr_assert_eq(bdled_sim_open(&s.sim, chip, &options), BDLED_SIM_OK);
    bdled_sim_watch(s.sim, on_event, &s);
    const double typical_hz = bdled_sim_get(s.sim, BDLED_SIM_OSC);
    for (int i = 0; i < ACTIONS; i++) {
        act(&s, typical_hz);
    }
    for (size_t i = 0; i < s.map->register_count; i++) {
        const uint8_t reg = s.map->registers[i].address;
        note(&s, 256 + reg, bdled_sim_peek(s.sim, reg));
    }
    bdled_sim_close(s.sim);
    return s;
}

static size_t first_difference(const scenario *a, const scenario *b) {
    size_t i = 0;
    while (i < a->count && a->changes[i].time_ns == b->changes[i].time_ns &&
           a->changes[i].what == b->changes[i].what && a->changes[i].value == b->changes[i].value) {
        i++;
    }
    return i;
}

/* Against a plain run, which jumps. BDLED_SEED picks another scenario. */
static void expect_the_same(const char *chip, bdled_sim_options options) {
    const char *chosen = getenv("BDLED_SEED");
    options.seed = chosen ? (uint32_t)strtoul(chosen, NULL, 0) : 1;
    printf("exactness: %s, seed %u\n", chip, options.seed);

    scenario plain = play(chip, (bdled_sim_options){.seed = options.seed});
    scenario other = play(chip, options);
    const size_t at = first_difference(&plain, &other);
    cr_expect(plain.count > 10000 && plain.count < MOST_CHANGES, "%zu changes", plain.count);
    cr_expect(at == plain.count && at == other.count,
              "%s, seed %u: the plain run gave %d = %g at %" PRIu64 " ns, this %d = %g at %" PRIu64,
              chip, options.seed, plain.changes[at].what, plain.changes[at].value,
              plain.changes[at].time_ns, other.changes[at].what, other.changes[at].value,
              other.changes[at].time_ns);
    free(plain.changes);
    free(other.changes);
}

#define JUMPING_TEST(chip)                                                                         \
    Test(exactness, jumping_changes_nothing_on_##chip) {                                           \
        expect_the_same(#chip, (bdled_sim_options){.every_edge = true});                           \
    }

EACH_CHIP(JUMPING_TEST)

/* A trace has the model take its jumps and its pins early. */
Test(exactness, tracing_changes_nothing) {
    expect_the_same("bd6184", (bdled_sim_options){.waves = scratch_path("trace.fst")});
}
