#include "tests/replay/traffic.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

const bus_timing fast_mode = {1300, 1200, 300, 600, 600, 600, 1300};
const bus_timing standard_mode = {4700, 5300, 300, 4700, 4000, 4000, 4700};

typedef struct {
    traffic plan;
    FILE *out;
    double now_ns;
    long sample; /* the first that is not yet written */
    int scl, sda;
} analyser;

/* Keeps the wires as they are for a time, and writes the samples that fall in it. */
static void hold(analyser *a, int scl, int sda, double ns) {
    double period_ns = 1e9 / a->plan.rate_hz;
    a->now_ns += ns;
    long end = (long)ceil((a->now_ns - a->plan.from_ns) / period_ns);
    for (; a->sample < end; a->sample++) {
        double time_ns = (double)a->sample * period_ns;
        if (a->plan.format == AS_SIGROK_CSV) {
            fprintf(a->out, "%d,%d\n", scl, sda);
            continue;
        }
        if (a->plan.format == AS_VCD) {
            fprintf(a->out, "#%.0f\n%d!\n%d\"\n", time_ns, scl, sda);
        } else {
            fprintf(a->out, "%.9f,%d,%d\n", time_ns / 1e9, scl, sda);
        }
        a->sample = end - 1;
    }
    a->scl = scl;
    a->sda = sda;
}

static void clock_out(analyser *a, int sda, double high_ns) {
    const bus_timing *t = a->plan.timing;
    hold(a, 0, a->sda, t->data_hold);
    hold(a, 0, sda, t->low - t->data_hold);
    hold(a, 1, sda, high_ns);
}

static void run_script(analyser *a) {
    const bus_timing *t = a->plan.timing;
    bool idle = true;
    for (char *at = (char *)a->plan.script; *at;) {
        if (*at == ' ') {
            at++;
        } else if (*at == '~') {
            hold(a, a->scl, a->sda, 1e6 * strtod(at + 1, &at));
        } else if (*at == 'S') {
            if (!idle) {
                clock_out(a, 1, t->start_setup);
            }
            hold(a, 1, 0, t->start_hold);
            idle = false;
            at++;
        } else if (*at == 'P') {
            clock_out(a, 0, t->stop_setup);
            hold(a, 1, 1, t->bus_free);
            idle = true;
            at++;
        } else {
            long byte = strtol(at, &at, 16);
            long bits = byte << 1 | (*at++ == '-');
            for (int i = 8; i >= 0; i--) {
                clock_out(a, (int)(bits >> i & 1), t->high);
            }
        }
    }
}

const char *capture_text(traffic recorded) {
    char *text = NULL;
    size_t size = 0;
    analyser a = {.plan = recorded, .out = open_memstream(&text, &size)};
    cr_assert(a.out);
    a.plan.timing = recorded.timing ? recorded.timing : &fast_mode;
    a.plan.rate_hz = recorded.rate_hz > 0 ? recorded.rate_hz : 1e9;
    if (recorded.format == AS_VCD) {
        fputs("$timescale 1 ns $end\n$var wire 1 ! SCL $end\n$var wire 1 \" SDA $end\n"
              "$enddefinitions $end\n",
              a.out);
    } else if (recorded.format == AS_SALEAE_CSV) {
        fputs("Time [s],SCL,SDA\n", a.out);
    } else {
        fprintf(a.out, "; Channels (2/8): SCL, SDA\n; Samplerate: %g kHz\nlogic,logic\n",
                a.plan.rate_hz / 1e3);
    }
    hold(&a, 1, 1, 10000);
    run_script(&a);
    hold(&a, a.scl, a.sda, 10000);
    hold(&a, a.scl, a.sda, 10000);
    fclose(a.out);
    const char *kept = formatted("%s", text);
    free(text);
    return kept;
}

command_result replay_text(const char *text, const char *options) {
    write_file("capture", text);
    return run_shell("bdled-sim replay capture --chip bd6086 %s", options);
}

void assert_totals(command_result result, int status, int transfers, int acknowledged,
                   int violations) {
    assert_status(result, status);
    const char *totals = formatted("%d transfers, %d acknowledged by the chip, %d violations",
                                   transfers, acknowledged, violations);
    assert_contains(result.out, totals);
    assert_text(last_line(result.out), totals);
}

void assert_lit_up(command_result result) {
    assert_totals(result, 0, 6, 5, 0);
    assert_contains(result.out, "63h  IMLED=20 mA");
    assert_contains(result.out, "peak 20 mA");
    assert_contains(result.out, "read   0Ah");
    assert_lacks(result.out, "differs");
}
