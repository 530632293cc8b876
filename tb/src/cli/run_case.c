/* One case: its board, its verdict and what the user is told of it. */
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>

#include "cli/common.h"
#include "cli/run.h"
#include "cli/workers.h"
#include "outputs/report.h"
#include "outputs/rig.h"
#include "text/escape.h"
#include "vectors/execute.h"

#define RERUN_WAVES "build/waves"

typedef struct {
    char text[PATH_MAX + 256];
} path_text;

/* No part holds '_' or '+', so two cases never get the same name. */
static path_text waves_name(const run_case *it, unsigned namesakes) {
    char title[64];
    file_name_part(it->vectors->title, title, sizeof title);
    char copy[16] = "";
    if (namesakes > 0) {
        snprintf(copy, sizeof copy, "+%u", namesakes);
    }
    path_text name;
    snprintf(name.text, sizeof name.text, "%s%s_%u_%s%s%s", it->file->stem, copy, it->vectors->line,
             it->chip, *title ? "_" : "", title);
    return name;
}

static path_text place(const run_case *it, uint32_t line, const char *suffix) {
    path_text result;
    snprintf(result.text, sizeof result.text, "%s:%u%s", it->file->path, line, suffix);
    return result;
}

/* Each title gets a power-up state of its own, which stays when the case runs alone or moves. The
 * hash is FNV-1a, and the library takes 0 for no seed. */
static uint32_t seed_of(const run_options *options, const run_case *it) {
    const uint64_t prime = UINT64_C(0x100000001B3);
    uint64_t hash = (UINT64_C(0xCBF29CE484222325) ^ options->seed) * prime;
    for (const char *at = it->vectors->title; *at != '\0'; at++) {
        hash = (hash ^ (unsigned char)*at) * prime;
    }
    return options->seeded ? (uint32_t)(hash % INT32_MAX) + 1 : 0;
}

static void print_rerun(FILE *out, const run_options *options, const run_case *it) {
    put_shell_word(out, program_invocation_name);
    fputs(it->file->path[0] == '-' ? " run ./" : " run ", out);
    put_shell_word(out, place(it, it->vectors->line, "").text);
    fprintf(out, " --chip %s%s%s", it->chip, options->strict ? " --strict" : "",
            options->every_edge ? " --every-edge" : "");
    if (options->seeded) {
        fprintf(out, " --seed %" PRIu64, options->seed);
    }
    fputs(" --waves " RERUN_WAVES "; ", out);
}

static void print_waves_command(FILE *out, const run_options *options, const run_case *it) {
    fputs("waves: ", out);
    if (!options->waves) {
        print_rerun(out, options, it);
    }
    path_text fst;
    snprintf(fst.text, sizeof fst.text, "%s/%.200s.fst",
             options->waves ? options->waves : RERUN_WAVES,
             waves_name(it, options->waves ? it->file->namesakes : 0).text);
    print_view_command(out, fst.text, it->chip);
    fputc('\n', out);
}

/* Prints those that fail the case, or those that do not. Returns whether there were any. */
static bool print_unexpected(FILE *out, const run_options *options, const run_case *it,
                             const execution *run, bool failing) {
    bool any = false;
    const bdled_sim_violation *violation = NULL;
    for (size_t i = 0; (violation = bdled_sim_violation_at(run->sim, i)); i++) {
        if ((violation->is_error || options->strict) == failing) {
            print_violation(out, place(it, line_of_violation(run, violation), ": ").text,
                            violation);
            any = true;
        }
    }
    return any;
}

static bool judge(FILE *out, const run_options *options, const run_case *it, const rig *board) {
    execution run = {.sim = board->sim, .chip = it->chip, .stop = &workers_stop_signal};
    bool held = execute_case(&run, &it->file->vectors, it->vectors);
    if (!held) {
        fprintf(out, "%s at %s: %s\n", place(it, run.line, ":").text,
                time_text(bdled_sim_now_ns(run.sim)).text, run.failure);
        char mark[sizeof run.failure + 32];
        snprintf(mark, sizeof mark, "line %u: %s", run.line, run.failure);
        recording_fail(board->recording, mark);
    }
    bool passed = !print_unexpected(out, options, it, &run, true) && held;
    print_unexpected(out, options, it, &run, false);
    if (!passed) {
        print_waves_command(out, options, it);
    }
    return passed;
}

/* Without a recording, the section tells `why` there is none. */
static void write_section(FILE *out, const run_plan *plan, const run_case *it, bool passed,
                          const recording *recorded, const char *why) {
    path_text origin = place(it, it->vectors->line, "");
    report_case about = {
        .title = it->vectors->title, .chip = it->chip, .origin = origin.text, .passed = passed};
    if (recorded) {
        report_write_section(out, &about, recorded, plan->case_count);
    } else if (plan->options.report) {
        report_write_lost_section(out, &about, why);
    }
}

static void write_lost_result(FILE *out, const run_plan *plan, const run_case *it,
                              case_verdict verdict, const char *why) {
    fwrite(&(case_result){.verdict = verdict}, offsetof(case_result, text), 1, out);
    fprintf(out, "%s %s\n%c", place(it, it->vectors->line, ":").text, why, '\0');
    write_section(out, plan, it, false, NULL, why);
    fputc('\0', out);
}

void write_crash_result(FILE *out, const run_plan *plan, const run_case *it, int wait_status) {
    char why[128];
    if (WIFSIGNALED(wait_status)) {
        snprintf(why, sizeof why, "the case crashed: %s", strsignal(WTERMSIG(wait_status)));
    } else {
        snprintf(why, sizeof why, "the case crashed with status %d", WEXITSTATUS(wait_status));
    }
    write_lost_result(out, plan, it, CASE_FAILED, why);
}

static double wall_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* Writes the text of a case_result. With CASE_COULD_NOT_RUN, the board's `error` says why. */
static case_verdict run_on_board(FILE *out, const run_plan *plan, const run_case *it, rig *board) {
    const run_options *options = &plan->options;
    path_text name = waves_name(it, it->file->namesakes);
    rig_plan wanted = {
        .chip = it->chip,
        .options = {.seed = seed_of(options, it),
                    .every_edge = options->every_edge,
                    .trace_clock = options->trace_clock},
        .waves_dir = options->waves,
        .waves_name = name.text,
        .record = options->report != NULL,
    };
    if (!rig_open(board, &wanted)) {
        return CASE_COULD_NOT_RUN;
    }
    bool passed = judge(out, options, it, board);
    fputc('\0', out);
    write_section(out, plan, it, passed, board->recording, "");
    return !rig_close(board) ? CASE_COULD_NOT_RUN : passed ? CASE_PASSED : CASE_FAILED;
}

void write_case_result(FILE *out, const run_plan *plan, const run_case *it) {
    char *text = NULL;
    size_t size = 0;
    FILE *text_out = open_memstream(&text, &size);
    rig board = {.error = "out of memory"};
    double start = wall_seconds();
    case_result result = {.verdict = text_out ? run_on_board(text_out, plan, it, &board)
                                              : CASE_COULD_NOT_RUN};
    result.seconds = wall_seconds() - start;
    if (!text_out || fclose(text_out) != 0 || result.verdict == CASE_COULD_NOT_RUN) {
        write_lost_result(out, plan, it, CASE_COULD_NOT_RUN, board.error);
    } else {
        fwrite(&result, offsetof(case_result, text), 1, out);
        fwrite(text, 1, size + 1, out);
    }
    free(text);
}
