/* On wires with glitches, the monitor lists exactly what the RTL stores. BUS_SEED changes the seed.
 * `make check-clocks` runs this at other clocks. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>

#include "chips/chips.h"

TestSuite(bus_agreement, .timeout = 120);

enum { TRANSFERS = 400, HALF_NS = 1500, MOST_EDGES = 160 };

typedef struct {
    uint64_t time_ns;
    bdled_sim_signal wire;
} toggle;

static bdled_sim *noisy, *clean;
static toggle toggles[MOST_EDGES];
static size_t toggle_count;
static uint64_t dice;

static unsigned roll(unsigned count) {
    dice = dice * 6364136223846793005U + 1442695040888963407U;
    return (unsigned)(dice >> 33) % count;
}

/* A second chip gets each listed write on quiet wires. */
static void copy_write(const bdled_sim_event *event, void *unused) {
    (void)unused;
    if (event->kind == BDLED_SIM_EVENT_WRITE) {
        bdled_sim_i2c(clean, CHIP_ADDRESS, (const uint8_t[]){event->reg, event->byte}, 2, NULL, 0);
    }
}

static void add_toggle(bdled_sim_signal wire, uint64_t time_ns) {
    size_t at = toggle_count++;
    for (; at > 0 && toggles[at - 1].time_ns > time_ns; at--) {
        toggles[at] = toggles[at - 1];
    }
    toggles[at] = (toggle){time_ns, wire};
}

/* A write of two bytes. Returns its length, which starts and ends with both wires high. */
static uint64_t plan_write(uint8_t reg) {
    const uint8_t bytes[] = {0xEC, reg, (uint8_t)roll(256), (uint8_t)roll(256)};
    const unsigned clocks = 9 * sizeof bytes + 1;
    bool sda = false;
    toggle_count = 0;
    add_toggle(BDLED_SIM_SDA, 0);
    for (unsigned n = 0; n < clocks; n++) {
        const uint64_t fall_ns = (2 * n + 1) * (uint64_t)HALF_NS;
        const bool bit = n + 1 < clocks && (n % 9 == 8 || bytes[n / 9] >> (7 - n % 9) & 1);
        add_toggle(BDLED_SIM_SCL, fall_ns);
        add_toggle(BDLED_SIM_SCL, fall_ns + HALF_NS);
        if (bit != sda) {
            add_toggle(BDLED_SIM_SDA, fall_ns + 300);
        }
        sda = bit;
    }
    add_toggle(BDLED_SIM_SDA, (2 * clocks + 1) * (uint64_t)HALF_NS);
    return toggles[toggle_count - 1].time_ns;
}

static void add_glitch(bdled_sim_signal wire, uint64_t time_ns, uint64_t width_ns) {
    add_toggle(wire, time_ns);
    add_toggle(wire, time_ns + width_ns);
}

static void play(void) {
    const uint64_t start_ns = bdled_sim_now_ns(noisy) + roll(1000);
    bool low[2] = {false, false};
    for (const toggle *it = toggles; it < toggles + toggle_count; it++) {
        bdled_sim_run(noisy, start_ns + it->time_ns - bdled_sim_now_ns(noisy));
        bdled_sim_set(noisy, it->wire, !(low[it->wire - BDLED_SIM_SCL] ^= true));
    }
    bdled_sim_run(noisy, 5000);
    /* Our controller frees the bus, if the chip has been left holding it. */
    bdled_sim_i2c(noisy, 0x10, NULL, 0, NULL, 0);
}

static void open_boards(const char *chip) {
    const char *seed = getenv("BUS_SEED");
    dice = seed ? strtoull(seed, NULL, 0) : 1;
    printf("glitches: %s at %d MHz, seed %u\n", chip, CLK_MHZ, (unsigned)dice);
    cr_assert_eq(bdled_sim_open(&noisy, chip, NULL), BDLED_SIM_OK);
    cr_assert_eq(bdled_sim_open(&clean, chip, NULL), BDLED_SIM_OK);
    cr_assert_eq(bdled_sim_watch(noisy, copy_write, NULL), BDLED_SIM_OK);
}

static void agree(const char *chip) {
    const regmap *map = chip_find(chip)->map;
    open_boards(chip);
    for (unsigned n = 0; n < TRANSFERS; n++) {
        const uint64_t length_ns = plan_write(map->registers[roll(map->register_count)].address);
        for (unsigned glitches = 1 + roll(4); glitches > 0; glitches--) {
            const bdled_sim_signal wire = BDLED_SIM_SCL + roll(2);
            const uint64_t time_ns = roll(length_ns);
            add_glitch(wire, time_ns, roll(roll(2) ? 200 : 700));
        }
        play();
        for (const regmap_register *reg = map->registers;
             reg < map->registers + map->register_count; reg++) {
            /* A single RGB cycle clears its own bit. */
            if (reg->writable && reg->address != 0x25 &&
                bdled_sim_peek(noisy, reg->address) != bdled_sim_peek(clean, reg->address)) {
                cr_assert_fail("%s, transfer %u: %02Xh differs", chip, n, reg->address);
            }
        }
    }
    bdled_sim_close(noisy);
    bdled_sim_close(clean);
}

#define CHIP_TEST(chip)                                                                            \
    Test(bus_agreement, chip) {                                                                    \
        agree(#chip);                                                                              \
    }

EACH_CHIP(CHIP_TEST)

/* Each lies in the middle of a phase of SCL. On SDA it must be a high phase in which SDA is ours.
 */
Test(bus_agreement, a_pulse_from_51_to_449_ns_is_named_at_every_clock) {
    static const uint64_t widths_ns[] = {50, 51, 100, 150, 300, 449};
    open_boards("bd6086");
    for (unsigned n = 0; n < 6 * 3 * 36; n++) {
        const uint64_t width_ns = widths_ns[n % 6];
        const unsigned place = n / 6 % 3;
        const unsigned clock = n / 18;
        if (place == 2 && clock % 9 == 8) {
            continue;
        }
        plan_write(0x05);
        add_glitch(place == 2 ? BDLED_SIM_SDA : BDLED_SIM_SCL,
                   (2 * clock + 1 + (place > 0)) * HALF_NS + 500, width_ns);
        play();
        if ((bdled_sim_take_violations(noisy, "bus-glitch") > 0) != (width_ns > 50)) {
            cr_assert_fail("%u ns at place %u of clock %u", (unsigned)width_ns, place, clock);
        }
    }
    bdled_sim_close(noisy);
    bdled_sim_close(clean);
}
