#include "cli/outputs.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "board/open.h"
#include "cli/common.h"
#include "text/escape.h"
#include "text/files.h"
#include "text/memory.h"

bool take_session_option(session_options *options, int option) {
    switch (option) {
    case OPTION_STRICT:
        options->strict = true;
        return true;
    case OPTION_WAVES:
        options->waves = optarg;
        return true;
    case OPTION_TRACE_BOARD:
        options->trace_board = true;
        return true;
    case OPTION_REPORT:
        options->report = optarg;
        return true;
    case OPTION_JUNIT:
        options->junit = optarg;
        return true;
    case OPTION_RTL:
        options->design.file = optarg;
        return true;
    case OPTION_TOP:
        options->design.top = optarg;
        return true;
    case OPTION_SIMULATOR:
        options->design.simulator = optarg;
        return true;
    case OPTION_SET:
    case OPTION_ALLOW:
    case OPTION_UNUSED:
        if (options->preset_count++ < MOST_PRESETS) {
            const char *flag = (const char *[]){"set", "allow", "unused"}[option - OPTION_SET];
            options->presets[options->preset_count - 1] = (preset){flag, optarg};
        }
        return true;
    default:
        return false;
    }
}

bool check_presets(const char *command, const session_options *options, const char *chip) {
    if (options->preset_count > MOST_PRESETS) {
        usage_error(command, "--set, --allow and --unused may come %d times in all", MOST_PRESETS);
        return false;
    }
    for (const preset *it = options->presets; it < options->presets + options->preset_count; it++) {
        cursor in;
        if (!preset_apply(it, chip, NULL, &in)) {
            usage_error(command, "--%s %s: %s", it->flag, it->text, in.error);
            return false;
        }
    }
    return true;
}

static bool cannot_write(const char *command, const char *path) {
    input_error(command, "cannot write %s: %s", path, strerror(errno));
    return false;
}

bool check_outputs(const char *command, const session_options *options) {
    if (options->junit && options->report && strcmp(options->junit, options->report) == 0) {
        usage_error(command, "--junit and --report name the same file");
        return false;
    }
    if (options->trace_board && !options->waves) {
        usage_error(command, "--trace-board needs --waves DIR");
        return false;
    }
    if (options->waves && (!make_folders(options->waves) || access(options->waves, W_OK) != 0)) {
        return cannot_write(command, options->waves);
    }
    if (options->junit && !can_write(options->junit)) {
        return cannot_write(command, options->junit);
    }
    return !options->report || can_write(options->report) || cannot_write(command, options->report);
}

static bool design_fits(const design_build *built, const char *chip, char *why, size_t size) {
    foreign_design *trial = design_open(built, chip, 0, why, size);
    const bool fits = trial != NULL;
    design_close(trial);
    return fits;
}

bool prepare_design(const char *command, session_options *options, const char *chip) {
    design_build *design = &options->design;
    char why[PATH_MAX];
    if (bdled_sim_skipping_doubt(chip)) {
        fprintf(stderr, "bdled-sim %s: %s clocks every edge, which is slow: %s\n", command, chip,
                bdled_sim_skipping_doubt(chip));
    }
    if (!design->file && !design->top && !design->simulator) {
        return true;
    }
    if (!design->file || !design->top) {
        return !usage_error(command, "a design of your own needs both --rtl FILE and --top MODULE");
    }
    design->simulator = design->simulator ? design->simulator : "verilator";
    return (design_make(design, why, sizeof why) && design_fits(design, chip, why, sizeof why)) ||
           !input_error(command, "%s", why);
}

bool write_outputs(const char *command, const session_options *options, const char *title,
                   const case_name *names, case_result *const *results, size_t count) {
    bool written = true;
    if (options->junit && !results_write_junit(options->junit, names, results, count)) {
        written = cannot_write(command, options->junit);
    }
    if (options->report && !results_write_report(options->report, title, results, count)) {
        written = cannot_write(command, options->report);
    }
    return written;
}

void print_findings(FILE *out, const char *prefix, const case_result *result) {
    for (const char *line = result->text, *end; (end = strchr(line, '\n')); line = end + 1) {
        char *text = needed(strndup(line, (size_t)(end - line)));
        fputs(prefix, out);
        put_printable(out, text);
        fputc('\n', out);
        free(text);
    }
}

int run_single(const char *command, session_options *options, const source *from, FILE *out,
               const char *prefix) {
    case_result *result =
        prepare_design(command, options, from->name.chip) ? session_run(options, from) : NULL;
    design_remove(&options->design);
    if (!result) {
        return EXIT_BAD_INPUT;
    }
    if (result->verdict == CASE_COULD_NOT_RUN) {
        char error_prefix[32];
        snprintf(error_prefix, sizeof error_prefix, "bdled-sim %s: ", command);
        print_findings(stderr, error_prefix, result);
    } else {
        print_findings(out, prefix, result);
    }
    const bool written = write_outputs(command, options, from->name.title, &from->name, &result, 1);
    const int status = written ? (int)result->verdict : EXIT_BAD_INPUT;
    free(result);
    return status;
}
