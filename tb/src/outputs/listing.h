/* What replay prints: the bus row by row, where the RTL differs from the recorded chip, and what
 * the LEDs did. */
#ifndef LISTING_H
#define LISTING_H

#include <stdio.h>

#include "outputs/bus_rows.h"
#include "outputs/recording.h"

enum { LED_COUNT = BDLED_SIM_B2 - BDLED_SIM_LED1 + 1 };

typedef struct {
    uint64_t changes;
    uint64_t lit_ns, peak_ns, last_ns;
    double peak, last;
} led_story;

/* Start it zeroed but for the first four members. */
typedef struct {
    FILE *out;
    const regmap *map;
    recording *recording; /* gets a mark for each difference; may be NULL */
    bool differences_fail;

    uint64_t transfers, acknowledged, differences;
    bus_rows rows;
    bool recorded_chip_answers; /* in this transfer */
    led_story leds[LED_COUNT];
} bus_listing;

/* A watcher. `controller_bits` must hold the recorded wire. */
void listing_watch(const bdled_sim_event *event, void *listing);

/* Prints the row that is still open, and a line for each LED that was lit. */
void listing_finish(bus_listing *listing);

#endif
