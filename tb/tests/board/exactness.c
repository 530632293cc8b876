/* Jumping over idle edges must give what clocking every edge gives, at the same instants. */
#include <criterion/criterion.h>
#include <criterion/parameterized.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "bdled_sim.h"
#include "regmap/regmap.h"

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

static scenario play(const char *chip, unsigned seed, bool every_edge) {
    scenario s = {.map = regmap_find(chip), .random = seed};
    s.changes = calloc(MOST_CHANGES, sizeof *s.changes);
    const bdled_sim_options options = {.seed = seed, .every_edge = every_edge};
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

ParameterizedTestParameters(exactness, jumping_changes_nothing) {
    static size_t chips[] = {0, 1, 2, 3, 4};
    return cr_make_param_array(size_t, chips, 5);
}

/* BDLED_SEED picks another run. */
ParameterizedTest(const size_t *index, exactness, jumping_changes_nothing) {
    const char *chip = bdled_sim_chip_name(*index);
    const char *chosen = getenv("BDLED_SEED");
    const unsigned seed = chosen ? (unsigned)strtoul(chosen, NULL, 0) : 1;
    printf("exactness: %s, seed %u\n", chip, seed);

    scenario jumped = play(chip, seed, false);
    scenario clocked = play(chip, seed, true);
    const size_t at = first_difference(&jumped, &clocked);
    cr_expect(jumped.count > 10000 && jumped.count < MOST_CHANGES, "%zu changes", jumped.count);
    cr_expect(at == jumped.count && at == clocked.count,
              "%s, seed %u: jumping gave %d = %g at %" PRIu64 " ns, clocking %d = %g at %" PRIu64,
              chip, seed, jumped.changes[at].what, jumped.changes[at].value,
              jumped.changes[at].time_ns, clocked.changes[at].what, clocked.changes[at].value,
              clocked.changes[at].time_ns);
    free(jumped.changes);
    free(clocked.changes);
}
