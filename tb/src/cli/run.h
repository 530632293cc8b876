/* The parts of `bdled-sim run`. */
#ifndef RUN_H
#define RUN_H

#include <stdio.h>

#include "vectors/vectors.h"

typedef struct {
    const char *chip;
    const char *filter;
    const char *junit;
    const char *waves;
    const char *report;
    bool strict;
    bool every_edge;
    bool trace_clock;
    bool seeded;
    uint64_t seed;
    uint64_t jobs;
    uint64_t shard; /* from 1 */
    uint64_t shard_count;
} run_options;

typedef struct {
    char *path;
    uint32_t only_line; /* from FILE:LINE, or 0 */
    char stem[48];      /* starts the names of its waves */
    unsigned namesakes; /* earlier files with the same stem */
    vector_file vectors;
} run_file;

/* One case on one chip. */
typedef struct {
    const run_file *file;
    const vector_case *vectors;
    const char *chip;
} run_case;

typedef struct {
    run_options options;
    run_file *files;
    size_t file_count;
    run_case *cases;
    size_t case_count;
} run_plan;

/* Finds, reads and checks the files, and picks the cases that the options ask for. False after it
 * has reported why nothing can run. Free the plan either way. */
bool plan_cases(run_plan *plan, char **operands, int operand_count);
void plan_free(run_plan *plan);

typedef enum { CASE_PASSED, CASE_FAILED, CASE_COULD_NOT_RUN } case_verdict;

/* One block of memory, so that it can pass from process to process. */
typedef struct {
    case_verdict verdict;
    double seconds;
    char text[]; /* lines for the user, then the report's section, each with its terminator */
} case_result;

/* Runs a case, and writes its case_result. */
void write_case_result(FILE *out, const run_plan *plan, const run_case *it);

/* Writes that of a case whose process died. */
void write_crash_result(FILE *out, const run_plan *plan, const run_case *it, int wait_status);

/* Shows results in the plan's order, whatever order they come in. */
typedef struct {
    const run_plan *plan;
    case_result **results; /* NULL where there is none yet */
    size_t shown, finished, failed;
    bool on_terminal, in_colour;
} run_display;

void display_start(run_display *display);
void display_result(run_display *display, size_t index, case_result *result);
void display_end(run_display *display);

#endif
