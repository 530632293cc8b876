/* The options that run, replay and exec share, and the files that they leave. */
#ifndef CLI_OUTPUTS_H
#define CLI_OUTPUTS_H

#include <getopt.h>

#include "session/session.h"

enum {
    OPTION_STRICT = 256,
    OPTION_WAVES,
    OPTION_TRACE_BOARD,
    OPTION_REPORT,
    OPTION_JUNIT,
    OPTION_RTL,
    OPTION_TOP,
    OPTION_SIMULATOR,
    OPTION_SET,
    OPTION_ALLOW,
    OPTION_UNUSED
};

/* Rows for a command's table of options. */
/* clang-format off */
#define SESSION_OPTIONS                                                                            \
    {"strict", no_argument, NULL, OPTION_STRICT},                                                  \
    {"waves", required_argument, NULL, OPTION_WAVES},                                              \
    {"trace-board", no_argument, NULL, OPTION_TRACE_BOARD},                                        \
    {"rtl", required_argument, NULL, OPTION_RTL},                                                  \
    {"top", required_argument, NULL, OPTION_TOP},                                                  \
    {"simulator", required_argument, NULL, OPTION_SIMULATOR},                                      \
    {"report", required_argument, NULL, OPTION_REPORT},                                            \
    {"junit", required_argument, NULL, OPTION_JUNIT}

/* For a command that has no vector to say these in. */
#define PRESET_OPTIONS                                                                             \
    {"set", required_argument, NULL, OPTION_SET},                                                  \
    {"allow", required_argument, NULL, OPTION_ALLOW},                                              \
    {"unused", required_argument, NULL, OPTION_UNUSED}
/* clang-format on */

#define DESIGN_HELP                                                                                \
    "  --rtl FILE         a design of your own in the place of ours: a source, or a .f list\n"     \
    "  --top MODULE       its top, which has the ports of the chip's\n"                            \
    "  --simulator NAME   verilator (the default), icarus or ghdl\n"

#define PRESET_HELP                                                                                \
    "  --set INPUT=VALUE  as `set` in a vector, at the start: clk32k=32768Hz, light=500lx\n"       \
    "  --allow RULE       ignore this rule\n"                                                      \
    "  --unused LIST      these pins have no LED: led7,led8\n"

/* False if it is none of those. */
bool take_session_option(session_options *options, int option);

/* Each returns false after it has reported why. The checks refuse before a long run, not after. */
bool check_presets(const char *command, const session_options *options, const char *chip);
/* `inputs` ends with NULL. `waves_name` is that of a single case, or NULL. */
bool check_outputs(const char *command, const session_options *options, const char *const *inputs,
                   const char *waves_name);
bool prepare_design(const char *command, session_options *options, const char *chip);
bool write_outputs(const char *command, const session_options *options, const char *title,
                   const case_name *names, case_result *const *results, size_t count);

/* For a command that gives up after check_outputs, so that no older results seem to be its own.
 * Returns the exit status. */
int write_refusal(const char *command, const session_options *options);

/* Each line of the findings, after the prefix. */
void print_findings(FILE *out, const char *prefix, const case_result *result);

/* For a command that has one case: runs it, prints the findings, writes the files, and returns the
 * exit status. */
int run_single(const char *command, session_options *options, const source *from, FILE *out,
               const char *prefix);

#endif
