#include "cli/exec.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#include "cli/common.h"
#include "cli/outputs.h"
#include "exec/guard.h"
#include "exec/launch.h"
#include "exec/server.h"
#include "text/escape.h"
#include "text/memory.h"

#define COMMAND "exec"
#define PREFIX "bdled-sim " COMMAND ": "

enum { MAX_BUS = 0xFFFFF }; /* the kernel's largest minor number */

static const char help[] =
    "Usage: bdled-sim exec --chip NAME [OPTION...] -- PROGRAM [ARGUMENT...]\n\n"
    "Runs a dynamically linked program with the chip at address 0x76 on /dev/i2c-N. The program\n"
    "and all that it starts share the one chip. Their sleeps and clocks run on chip time.\n\n"
    "  --chip NAME        the chip to simulate\n"
    "  --bus N            the bus's number (default 0)\n" PRESET_HELP
    "  --strict           a warning fails too\n"
    "  --waves DIR        write DIR/exec-NAME.fst and the bus alone as DIR/exec-NAME.vcd\n"
    "  --trace-board      trace the board's signals without the RTL\n"
    "  --junit FILE       write the result as JUnit XML\n"
    "  --report FILE      write an HTML report\n\n"
    "Exit status: 0 all held; 1 the program failed or broke a rule; 2 it could not be run.\n";

typedef struct {
    const char *chip;
    session_options session;
    uint64_t bus;
    char **program;
    char shim[PATH_MAX];
} exec_options;

static void judge_ending(session *on, exec_outcome outcome) {
    int signal = WIFSIGNALED(outcome.status) ? WTERMSIG(outcome.status) : 0;
    int code = signal ? 128 + signal : WEXITSTATUS(outcome.status);
    if (outcome.out_of_time) {
        session_find(on, FINDING_NO_VERDICT,
                     "the program was stopped: it slept past the limit of %d hours of chip time",
                     EXEC_MAX_HOURS);
    } else if (code == 128 + SIGSYS) {
        session_find(on, FINDING_FAILURE,
                     "a process was stopped (SIGSYS) as it used I2C past the simulated bus. "
                     "Link it dynamically, and let it keep LD_PRELOAD");
    } else if (signal) {
        session_find(on, FINDING_FAILURE, "the program was ended by a signal: %s",
                     strsignal(signal));
    } else if (code != 0) {
        session_find(on, FINDING_FAILURE, "the program exited with status %d", code);
    }
}

static void drive(session *on, void *user) {
    const exec_options *options = user;
    exec_channel channel;
    uint32_t bus = (uint32_t)options->bus;
    if (!channel_open(&channel, options->shim, bus)) {
        session_find(on, FINDING_NO_VERDICT, "cannot make a socket in %s: %s", channel.folder,
                     strerror(errno));
        return;
    }
    exec_outcome outcome = serve_program(options->program, &channel, on->sim, options->chip);
    bool opened = channel.page->opened;
    channel_close(&channel);

    if (outcome.error == ENOTSUP) {
        session_find(on, FINDING_NO_VERDICT,
                     "bus %u is real, and this kernel has no seccomp to keep the program "
                     "off it. Choose another with --bus",
                     bus);
    } else if (outcome.error) {
        session_find(on, FINDING_NO_VERDICT, "cannot run %s: %s", options->program[0],
                     strerror(outcome.error));
    } else {
        judge_ending(on, outcome);
        if (!opened) {
            session_find(on, FINDING_NOTE, "note: nothing opened the simulated /dev/i2c-%u", bus);
        }
    }
}

/* The caller frees it. */
static char *command_line(char **program) {
    text_buffer line;
    FILE *out = buffer_open(&line);
    for (char **word = program; *word; word++) {
        put_shell_word(out, *word);
        fputs(word[1] ? " " : "", out);
    }
    return buffer_close(&line);
}

static int run_program(exec_options *options) {
    if (!launch_find_shim(options->shim)) {
        return input_error(COMMAND, "%s is missing. Run make, or make install", options->shim);
    }
    if (guard_is_static(options->program[0])) {
        return input_error(COMMAND,
                           "%s is statically linked, so its I2C calls cannot be redirected. "
                           "Link it dynamically",
                           options->program[0]);
    }
    if (!check_outputs(COMMAND, &options->session)) {
        return EXIT_BAD_INPUT;
    }
    char name[32];
    snprintf(name, sizeof name, "exec-%s", options->chip);
    char *title = command_line(options->program);
    const source from = {
        .name = {.chip = options->chip, .title = title, .path = options->program[0]},
        .waves_name = name,
        .case_count = 1,
        .must_address_chip = true,
        .drive = drive,
        .user = options};
    const int status = run_single(COMMAND, &options->session, &from, stderr, PREFIX);
    free(title);
    return status;
}

int exec_command(int argc, char **argv) {
    static const struct option known[] = {{"chip", required_argument, NULL, 'c'},
                                          {"bus", required_argument, NULL, 'b'},
                                          SESSION_OPTIONS,
                                          PRESET_OPTIONS,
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
        case 'h':
            fputs(help, stdout);
            return EXIT_HELD;
        default:
            if (!take_session_option(&options.session, option)) {
                return EXIT_BAD_INPUT;
            }
        }
    }
    options.chip = checked_chip(COMMAND, options.chip);
    if (!options.chip || !check_presets(COMMAND, &options.session, options.chip)) {
        return EXIT_BAD_INPUT;
    }
    if (optind == argc) {
        return usage_error(COMMAND, "name the program to run, after --");
    }
    options.program = argv + optind;
    return run_program(&options);
}
