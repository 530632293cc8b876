/* bdled-sim exec: runs a Linux program with the chip on its I2C bus. */
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#include "cli/commands.h"
#include "cli/common.h"
#include "exec/guard.h"
#include "exec/launch.h"
#include "exec/server.h"
#include "outputs/report.h"
#include "outputs/rig.h"
#include "text/escape.h"
#include "text/files.h"

#define COMMAND "exec"
#define PREFIX "bdled-sim " COMMAND ": "

enum { MAX_BUS = 0xFFFFF }; /* the kernel's largest minor number */

static const char help[] =
    "Usage: bdled-sim exec --chip NAME [OPTION...] -- PROGRAM [ARGUMENT...]\n\n"
    "Runs a dynamically linked program with the chip at address 0x76 on /dev/i2c-N. The program\n"
    "and all that it starts share the one chip. Their sleeps and clocks run on chip time.\n\n"
    "  --chip NAME    the chip to simulate\n"
    "  --bus N        the bus's number (default 0)\n"
    "  --strict       a warning fails too\n"
    "  --waves DIR    write DIR/exec-NAME.fst and the bus alone as DIR/exec-NAME.vcd\n"
    "  --report FILE  write an HTML report\n\n"
    "Exit status: 0 all held; 1 the program failed or broke a rule; 2 it could not be run.\n";

typedef struct {
    const char *chip;
    const char *waves;
    const char *report;
    uint64_t bus;
    bool strict;
    char **program;
} exec_options;

static bool write_report(const exec_options *options, const rig *bench, bool passed) {
    char *title = NULL;
    size_t size = 0;
    FILE *text = open_memstream(&title, &size);
    if (!text) {
        return false;
    }
    for (char **word = options->program; *word; word++) {
        put_shell_word(text, *word);
        fputs(word[1] ? " " : "", text);
    }
    fclose(text);
    report_case about = {.title = title, .chip = options->chip, .passed = passed};
    bool written = report_write_single(options->report, &about, bench->recording);
    free(title);
    return written;
}

/* False if the program did not fail. */
static bool describe_failure(exec_outcome outcome, char *text, size_t size) {
    int signal = WIFSIGNALED(outcome.status) ? WTERMSIG(outcome.status) : 0;
    int code = signal ? 128 + signal : WEXITSTATUS(outcome.status);
    if (outcome.out_of_time) {
        snprintf(text, size,
                 "the program was stopped: it slept past the limit of %d hours of chip time",
                 EXEC_MAX_HOURS);
    } else if (code == 128 + SIGSYS) {
        snprintf(text, size,
                 "a process was stopped (SIGSYS) as it used I2C past the simulated bus. "
                 "Link it dynamically, and let it keep LD_PRELOAD");
    } else if (signal) {
        snprintf(text, size, "the program was ended by a signal: %s", strsignal(signal));
    } else {
        snprintf(text, size, "the program exited with status %d", code);
    }
    return outcome.out_of_time || code != 0;
}

static int judge(const exec_options *options, const rig *bench, exec_outcome outcome) {
    char failure[160];
    bool failed = describe_failure(outcome, failure, sizeof failure);
    violation_totals totals = print_violations(stderr, PREFIX, bench->sim);
    bool passed = !failed && totals.errors == 0 && !(options->strict && totals.warnings > 0);
    if (failed) {
        fprintf(stderr, PREFIX "%s\n", failure);
        recording_fail(bench->recording, failure);
    }
    if (options->report && !write_report(options, bench, passed)) {
        return input_error(COMMAND, "cannot write %s: %s", options->report, strerror(errno));
    }
    return outcome.out_of_time ? EXIT_BAD_INPUT : passed ? EXIT_HELD : EXIT_BROKEN;
}

static int run_on_board(const exec_options *options, const char *shim, const rig *bench) {
    exec_channel channel;
    uint32_t bus = (uint32_t)options->bus;
    if (!channel_open(&channel, shim, bus)) {
        return input_error(COMMAND, "cannot make a socket in %s: %s", channel.folder,
                           strerror(errno));
    }
    exec_outcome outcome = serve_program(options->program, &channel, bench->sim, options->chip);
    bool opened = channel.page->opened;
    channel_close(&channel);

    if (outcome.error == ENOTSUP) {
        return input_error(COMMAND,
                           "bus %u is real, and this kernel has no seccomp to keep the program "
                           "off it. Choose another with --bus",
                           bus);
    }
    if (outcome.error) {
        return input_error(COMMAND, "cannot run %s: %s", options->program[0],
                           strerror(outcome.error));
    }
    if (!opened) {
        fprintf(stderr, PREFIX "note: nothing opened the simulated /dev/i2c-%u\n", bus);
    }
    return judge(options, bench, outcome);
}

static int run_program(const exec_options *options) {
    char shim[PATH_MAX];
    if (!launch_find_shim(shim)) {
        return input_error(COMMAND, "%s is missing. Run make, or make install", shim);
    }
    if (guard_is_static(options->program[0])) {
        return input_error(COMMAND,
                           "%s is statically linked, so its I2C calls cannot be redirected. "
                           "Link it dynamically",
                           options->program[0]);
    }
    if (options->report && !can_write(options->report)) {
        return input_error(COMMAND, "cannot write %s: %s", options->report, strerror(errno));
    }
    char name[32];
    snprintf(name, sizeof name, "exec-%s", options->chip);
    rig bench;
    rig_plan plan = {.chip = options->chip,
                     .waves_dir = options->waves,
                     .waves_name = name,
                     .record = options->report != NULL};
    if (!rig_open(&bench, &plan)) {
        return input_error(COMMAND, "%s", bench.error);
    }
    int status = run_on_board(options, shim, &bench);
    return rig_close(&bench) ? status : input_error(COMMAND, "%s", bench.error);
}

int exec_command(int argc, char **argv) {
    static const struct option known[] = {{"chip", required_argument, NULL, 'c'},
                                          {"bus", required_argument, NULL, 'b'},
                                          {"waves", required_argument, NULL, 'w'},
                                          {"report", required_argument, NULL, 'r'},
                                          {"strict", no_argument, NULL, 's'},
                                          {"help", no_argument, NULL, 'h'},
                                          {0}};
    exec_options options = {0};
    for (int option; (option = next_option(argc, argv, known, true)) != -1;) {
        switch (option) {
        case 'c':
            options.chip = optarg;
            break;
        case 'b':
            if (!option_number(COMMAND, "--bus", optarg, 0, MAX_BUS, &options.bus)) {
                return EXIT_BAD_INPUT;
            }
            break;
        case 's':
            options.strict = true;
            break;
        case 'w':
            options.waves = optarg;
            break;
        case 'r':
            options.report = optarg;
            break;
        case 'h':
            fputs(help, stdout);
            return EXIT_HELD;
        default:
            return EXIT_BAD_INPUT;
        }
    }
    options.chip = checked_chip(COMMAND, options.chip);
    if (!options.chip) {
        return EXIT_BAD_INPUT;
    }
    if (optind == argc) {
        return usage_error(COMMAND, "name the program to run, after --");
    }
    options.program = argv + optind;
    return run_program(&options);
}
