/* GTKWave drops a signal that a trace lacks without a word, so every view is checked here. */
#include <criterion/criterion.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>

#include "bdled_sim.h"
#include "tests/support/support.h"

TestSuite(views, .timeout = 60);

enum { MOST_BYTES = 1 << 20 };
enum { FST_LZ4_HIERARCHY = 6, FST_ATTRIBUTE = 252, FST_ATTRIBUTE_END, FST_SCOPE, FST_UPSCOPE };

typedef const unsigned char *cursor;

static size_t big_endian(cursor at) {
    size_t value = 0;
    for (int i = 0; i < 8; i++) {
        value = value << 8 | at[i];
    }
    return value;
}

static size_t lz4_length(cursor *in, size_t length) {
    for (bool more = length == 15; more; (*in)++) {
        length += **in;
        more = **in == 255;
    }
    return length;
}

/* Not every Verilator ships an FST reader, and the tests may need nothing else. */
static unsigned char *lz4_expand(cursor in, cursor end, unsigned char *out) {
    for (;;) {
        const unsigned token = *in++;
        const size_t literals = lz4_length(&in, token >> 4);
        out = mempcpy(out, in, literals);
        in += literals;
        if (in >= end) {
            return out;
        }
        const unsigned char *from = out - (in[0] | in[1] << 8);
        in += 2;
        for (size_t left = lz4_length(&in, token & 15) + 4; left > 0; left--) {
            *out++ = *from++;
        }
    }
}

static cursor past_text(cursor at) {
    return at + strlen((const char *)at) + 1;
}

static cursor past_varint(cursor at) {
    while (*at++ & 0x80) {
    }
    return at;
}

/* Lists the variables as GTKWave names them, each between newlines. */
static void list_variables(cursor at, cursor end, FILE *list) {
    char scope[512] = "";
    while (at < end) {
        const unsigned tag = *at++;
        if (tag == FST_SCOPE) {
            snprintf(scope + strlen(scope), 64, ".%s", at + 1);
            at = past_text(past_text(at + 1));
        } else if (tag == FST_UPSCOPE) {
            *strrchr(scope, '.') = '\0';
        } else if (tag == FST_ATTRIBUTE) {
            at = past_varint(past_text(at + 2));
        } else if (tag != FST_ATTRIBUTE_END) {
            const char *name = (const char *)at + 1;
            const int length = (int)strcspn(name, " ");
            fprintf(list, "\n%s.%.*s%s\n", scope + 1, length, name,
                    name[length] ? name + length + 1 : "");
            at = past_varint(past_varint(past_text(at + 1)));
        }
    }
}

static const char *traced_signals(const char *chip) {
    static unsigned char file[MOST_BYTES];
    static unsigned char hierarchy[MOST_BYTES];
    const bdled_sim_options options = {.waves = scratch_path("trace.fst")};
    bdled_sim *sim;
    cr_assert_eq(bdled_sim_open(&sim, chip, &options), BDLED_SIM_OK);
    bdled_sim_close(sim);

    FILE *in = fopen(options.waves, "rb");
    cursor end = file + fread(file, 1, sizeof file, in);
    fclose(in);
    cursor block = file;
    while (block < end && *block != FST_LZ4_HIERARCHY) {
        block += 1 + big_endian(block + 1);
    }
    cr_assert_lt(block, end, "%s's trace has no hierarchy", chip);

    FILE *list = fopen(scratch_path(chip), "w");
    list_variables(hierarchy, lz4_expand(block + 17, block + 1 + big_endian(block + 1), hierarchy),
                   list);
    fclose(list);
    return read_file(chip);
}

/* A view's first line names the chips that it is for. */
static size_t check_view(const char *path, const char *chip, const char *signals) {
    FILE *view = fopen(path, "r");
    char line[256];
    size_t checked = 0;
    const bool applies = fgets(line, sizeof line, view) &&
                         (strcasestr(line, chip) != NULL || strstr(line, "any chip") != NULL);
    while (applies && fgets(line, sizeof line, view)) {
        if (strchr("[@-", line[0]) == NULL) {
            cr_expect(strstr(signals, formatted("\n%s", line)), "%s: %s lacks %s", path, chip,
                      line);
            checked++;
        }
    }
    fclose(view);
    return checked;
}

Test(views, every_signal_exists_in_the_traces_of_its_chips) {
    glob_t views;
    size_t checked[64] = {0};
    cr_assert(glob("waves/*.gtkw", 0, NULL, &views) == 0 && views.gl_pathc <= 64);
    const char *chip;
    for (size_t i = 0; (chip = bdled_sim_chip_name(i)) != NULL; i++) {
        const char *signals = traced_signals(chip);
        cr_expect_gt(check_view(formatted("waves/%s.gtkw", chip), chip, signals), 0);
        for (size_t v = 0; v < views.gl_pathc; v++) {
            checked[v] += check_view(views.gl_pathv[v], chip, signals);
        }
    }
    for (size_t v = 0; v < views.gl_pathc; v++) {
        cr_expect_gt(checked[v], 0, "%s names no chip", views.gl_pathv[v]);
    }
    globfree(&views);
}

Test(views, traces_leave_out_the_clock_and_the_timebase) {
    const char *signals = traced_signals("bd6086");
    assert_contains(signals, ".u_slope.level_q[8:0]\n");
    assert_lacks(signals, "clk_i");
    assert_lacks(signals, "phase");
    assert_lacks(signals, "tap_i");
}
