#include "replay/csv_time.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

csv_clock csv_clock_for(const char *heading) {
    static const struct {
        const char *symbol, *word;
        long double ps;
    } units[] = {{"s", "seconds", 1e12L},      {"ms", "milliseconds", 1e9L},
                 {"us", "microseconds", 1e6L}, {"µs", "microseconds", 1e6L},
                 {"μs", "microseconds", 1e6L}, {"ns", "nanoseconds", 1e3L},
                 {"ps", "picoseconds", 1}};
    size_t stem = strncasecmp(heading, "timestamp", 9) == 0 ? 9
                  : strncasecmp(heading, "time", 4) == 0    ? 4
                                                            : 0;
    const char *symbol = heading + stem + strspn(heading + stem, " _[(");
    size_t length = strcspn(symbol, " ])");
    for (size_t i = 0; i < sizeof units / sizeof units[0]; i++) {
        if (strcasecmp(heading, units[i].word) == 0 ||
            (symbol > heading + stem && stem > 0 && length == strlen(units[i].symbol) &&
             strncasecmp(symbol, units[i].symbol, length) == 0)) {
            return (csv_clock){.kind = TIME_IN_UNITS, .unit_ps = units[i].ps};
        }
    }
    if (strcasecmp(heading, "sample") == 0 || strcasecmp(heading, "samples") == 0) {
        return (csv_clock){.kind = TIME_IN_SAMPLES};
    }
    return (csv_clock){.kind = stem > 0 && !heading[stem] ? TIME_UNIT_UNKNOWN : TIME_NONE};
}

/* The step of a number's last digit: 0.001 for "1.250", and also for "125.0e-2". */
static double last_place(const char *number) {
    const char *point = strchr(number, '.');
    const char *exponent = strpbrk(number, "eE");
    double decimals = point ? (double)strspn(point + 1, "0123456789") : 0;
    return pow(10, (exponent ? strtod(exponent + 1, NULL) : 0) - decimals);
}

static double finer(double known_ps, double place_ps) {
    place_ps = round(fmin(fmax(place_ps, 1), 1e12));
    return known_ps == 0 ? place_ps : fmin(known_ps, place_ps);
}

/* With a fixed count of significant digits, the largest times are the coarsest. One row may only
 * have dropped its final zeros, so it takes several to tell. */
void csv_clock_note_edge(csv_clock *clock, intake *in) {
    enum { ENOUGH_EDGES = 4 };
    if (clock->place_ps == 0) {
        return;
    }
    int at = (int)fmin(log10(fmax(fabs(clock->time_ps), 1)), CSV_DECADES - 1);
    clock->decades[at].edges++;
    clock->decades[at].finest_ps = finer(clock->decades[at].finest_ps, clock->place_ps);
    in->quantum_ps = finer(in->quantum_ps, clock->place_ps);
    for (int i = 0; i < CSV_DECADES; i++) {
        if (clock->decades[i].edges >= ENOUGH_EDGES) {
            in->quantum_ps = clock->decades[i].finest_ps;
        }
    }
}

/* Saleae's other form: "2024-03-01T12:00:00.000001250+00:00". */
static bool tick_to_date(csv_clock *clock, intake *in, const char *cell) {
    struct tm date = {0};
    const char *fraction = strptime(cell, "%Y-%m-%dT%H:%M:%S", &date);
    if (!fraction) {
        return intake_fail(in, "\"%.40s\" is no time", cell);
    }
    time_t second = timegm(&date);
    if (!in->has_time) {
        clock->first_second = second;
    }
    long double seconds = (long double)(second - clock->first_second);
    if (*fraction == '.') {
        seconds += strtold(fraction, NULL);
        clock->place_ps = last_place(fraction) * 1e12;
    }
    return intake_time(in, seconds * PS_PER_SECOND);
}

/* sigrok's unit is the largest of s, ms, us and so on that is no longer than a sample. Version 0.5
 * adds up a period that it has cut to whole units, from the first row on: 41 ns at 24 MHz. */
static void adapt_to_sigrok(csv_clock *clock, intake *in, long double first_time) {
    long double period_ps = PS_PER_SECOND / in->stated_rate_hz;
    long double unit_ps = PS_PER_SECOND;
    while (unit_ps > period_ps) {
        unit_ps /= 1000;
    }
    if (clock->kind == TIME_UNIT_UNKNOWN) {
        *clock = (csv_clock){.kind = TIME_IN_UNITS, .unit_ps = unit_ps};
    }
    if (clock->unit_ps == unit_ps && first_time == floorl(period_ps / unit_ps)) {
        *clock = (csv_clock){.kind = TIME_IN_SAMPLES, .unit_ps = period_ps / first_time};
    }
}

static bool set_up(csv_clock *clock, intake *in, long double first_time) {
    if (clock->kind == TIME_NONE || clock->kind == TIME_IN_SAMPLES) {
        return intake_sample_period(in, &clock->unit_ps);
    }
    if (in->stated_rate_hz > 0) {
        adapt_to_sigrok(clock, in, first_time);
    }
    return clock->kind != TIME_UNIT_UNKNOWN ||
           intake_fail(in,
                       "the time column has no unit; head it \"Time [s]\", or [ms], [us] or [ns]");
}

bool csv_clock_tick(csv_clock *clock, intake *in, char *cell) {
    long double time = 0;
    if (clock->kind != TIME_NONE) {
        char *comma = strchr(cell, ',');
        if (comma && !strchr(cell, '.') && !strchr(comma + 1, ',')) {
            *comma = '.';
        }
        char *end;
        time = strtold(cell, &end);
        if (end == cell || *end != '\0' || !isfinite(time)) {
            return tick_to_date(clock, in, cell);
        }
    }
    if (clock->rows == 0 && !set_up(clock, in, time)) {
        return false;
    }
    if (clock->kind == TIME_IN_UNITS) {
        clock->time_ps = (double)(time * clock->unit_ps);
        clock->place_ps = last_place(cell) * (double)clock->unit_ps;
    }
    clock->counts |= time != 0;
    if (clock->kind != TIME_IN_UNITS && !clock->counts) {
        time = clock->rows;
    }
    clock->rows++;
    return intake_time(in, time * clock->unit_ps);
}
