/* bdled-sim run: the options, and the files that a run leaves. */
#include "cli/run.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/common.h"
#include "cli/workers.h"
#include "outputs/junit.h"
#include "outputs/report.h"
#include "text/files.h"

static const char usage[] =
    "Usage: bdled-sim run FILE|DIR... [OPTION...]\n"
    "\n"
    "Runs vector files against the RTL. A folder stands for every *.vec file under it, and\n"
    "FILE:LINE for the one case that has that line.\n"
    "\n"
    "  --chip NAME    only this chip's cases\n"
    "  --filter TEXT  only cases with this text in their title\n"
    "  --shard I/N    only part I of N, counted from 1\n"
    "  --strict       a warning fails its case\n"
    "  --seed N       power up with random flip-flop contents\n"
    "  --every-edge   clock idle edges too: the same results, far slower\n"
    "  --jobs N       run N cases at once (default: all cores)\n"
    "  --junit FILE   write the results as JUnit XML\n"
    "  --report FILE  write them as one HTML page, with plots\n"
    "  --waves DIR    write an FST trace and a VCD of the bus for each case\n"
    "  --trace-clock  put the clock and the timebase in the traces; implies --every-edge\n"
    "\n"
    "Exit status: 0 all held; 1 a case failed; 2 bad usage, bad input or no case to run.\n";

static bool read_shard(run_options *options, char *text) {
    char *slash = strchr(text, '/');
    if (!slash) {
        usage_error("run", "--shard takes I/N, such as 1/4, not \"%s\"", text);
        return false;
    }
    *slash = '\0';
    return option_number("run", "N of --shard I/N", slash + 1, 1, UINT32_MAX,
                         &options->shard_count) &&
           option_number("run", "I of --shard I/N", text, 1, options->shard_count, &options->shard);
}

static bool read_option(run_options *options, int option) {
    switch (option) {
    case 'c':
        options->chip = checked_chip("run", optarg);
        return options->chip != NULL;
    case 'f':
        options->filter = optarg;
        return true;
    case 'p':
        return read_shard(options, optarg);
    case 'S':
        options->strict = true;
        return true;
    case 's':
        options->seeded = true;
        return option_number("run", "--seed", optarg, 0, UINT64_MAX, &options->seed);
    case 'e':
        options->every_edge = true;
        return true;
    case 'j':
        return option_number("run", "--jobs", optarg, 1, UINT32_MAX, &options->jobs);
    case 'x':
        options->junit = optarg;
        return true;
    case 'r':
        options->report = optarg;
        return true;
    case 'w':
        options->waves = optarg;
        return true;
    case 't':
        options->trace_clock = true;
        return true;
    default:
        return false;
    }
}

static bool cannot_write(const char *path) {
    input_error("run", "cannot write %s: %s", path, strerror(errno));
    return false;
}

static bool check_outputs(const run_options *options) {
    if (options->waves && (!make_folders(options->waves) || access(options->waves, W_OK) != 0)) {
        return cannot_write(options->waves);
    }
    return (!options->junit || can_write(options->junit) || cannot_write(options->junit)) &&
           (!options->report || can_write(options->report) || cannot_write(options->report));
}

static void work(size_t task, FILE *answer, void *user) {
    const run_display *display = user;
    write_case_result(answer, display->plan, &display->plan->cases[task]);
}

static void finish(size_t task, char *answer, int wait_status, void *user) {
    run_display *display = user;
    if (!answer) {
        size_t size = 0;
        FILE *out = open_memstream(&answer, &size);
        if (!out) {
            exit(input_error("run", "out of memory"));
        }
        write_crash_result(out, display->plan, &display->plan->cases[task], wait_status);
        fclose(out);
    }
    display_result(display, task, (case_result *)answer);
}

static bool write_junit(const run_plan *plan, case_result *const *results) {
    junit_case *cases = calloc(plan->case_count, sizeof *cases);
    for (size_t i = 0; cases && i < plan->case_count; i++) {
        const run_case *it = &plan->cases[i];
        cases[i] = (junit_case){.path = it->file->path,
                                .line = it->vectors->line,
                                .chip = it->chip,
                                .title = it->vectors->title,
                                .passed = results[i]->verdict == CASE_PASSED,
                                .seconds = results[i]->seconds,
                                .details = results[i]->text};
    }
    const char *path = plan->options.junit;
    bool written = (cases && junit_write(path, cases, plan->case_count)) || cannot_write(path);
    free(cases);
    return written;
}

static bool write_report(const run_plan *plan, case_result *const *results) {
    report_section *sections = calloc(plan->case_count, sizeof *sections);
    for (size_t i = 0; sections && i < plan->case_count; i++) {
        sections[i] = (report_section){.html = strchr(results[i]->text, '\0') + 1,
                                       .passed = results[i]->verdict == CASE_PASSED};
    }
    const char *path = plan->options.report;
    const char *title = plan->file_count == 1 ? plan->files[0].path : "bdled-sim run";
    bool written = (sections && report_write_page(path, title, sections, plan->case_count)) ||
                   cannot_write(path);
    free(sections);
    return written;
}

static int conclude(const run_plan *plan, const run_display *display) {
    if (display->finished < plan->case_count) {
        bool has_files = plan->options.junit || plan->options.report;
        return input_error("run", "interrupted after %zu of %zu cases%s", display->finished,
                           plan->case_count, has_files ? "; no results were written" : "");
    }
    bool fine = !plan->options.junit || write_junit(plan, display->results);
    fine = (!plan->options.report || write_report(plan, display->results)) && fine;
    for (size_t i = 0; i < plan->case_count; i++) {
        fine = fine && display->results[i]->verdict != CASE_COULD_NOT_RUN;
    }
    printf("%zu passed, %zu failed\n", plan->case_count - display->failed, display->failed);
    return !fine ? EXIT_BAD_INPUT : display->failed > 0 ? EXIT_BROKEN : EXIT_HELD;
}

static int run_cases(const run_plan *plan) {
    run_display display = {.plan = plan,
                           .results = calloc(plan->case_count, sizeof(case_result *))};
    if (!display.results) {
        return input_error("run", "out of memory");
    }
    workers_job job = {.task_count = plan->case_count,
                       .worker_count = MIN(plan->options.jobs, MAX_WORKERS),
                       .user = &display,
                       .work = work,
                       .finish = finish};
    display_start(&display);
    int cause = workers_run(&job) ? 0 : errno;
    display_end(&display);
    int status = cause ? input_error("run", "cannot start a process: %s", strerror(cause))
                       : conclude(plan, &display);
    for (size_t i = 0; i < plan->case_count; i++) {
        free(display.results[i]);
    }
    free(display.results);
    return status;
}

int run_command(int argc, char **argv) {
    static const struct option known[] = {
        {"chip", required_argument, NULL, 'c'},
        {"filter", required_argument, NULL, 'f'},
        {"shard", required_argument, NULL, 'p'},
        {"strict", no_argument, NULL, 'S'},
        {"seed", required_argument, NULL, 's'},
        {"every-edge", no_argument, NULL, 'e'},
        {"jobs", required_argument, NULL, 'j'},
        {"junit", required_argument, NULL, 'x'},
        {"report", required_argument, NULL, 'r'},
        {"waves", required_argument, NULL, 'w'},
        {"trace-clock", no_argument, NULL, 't'},
        {"help", no_argument, NULL, 'h'},
        {NULL, 0, NULL, 0},
    };
    run_plan plan = {.options = {.jobs = usable_cores(), .shard = 1, .shard_count = 1}};
    for (int option; (option = next_option(argc, argv, known, false)) != -1;) {
        if (option == 'h') {
            fputs(usage, stdout);
            return EXIT_HELD;
        }
        if (!read_option(&plan.options, option)) {
            return EXIT_BAD_INPUT;
        }
    }
    if (optind == argc) {
        return usage_error("run", "name a vector file or a folder of them");
    }
    if (plan.options.trace_clock && !plan.options.waves) {
        return usage_error("run", "--trace-clock needs --waves DIR");
    }
    if (plan.options.junit && plan.options.report &&
        !strcmp(plan.options.junit, plan.options.report)) {
        return usage_error("run", "--junit and --report name the same file");
    }
    bool ready = plan_cases(&plan, argv + optind, argc - optind) && check_outputs(&plan.options);
    int status = ready ? run_cases(&plan) : EXIT_BAD_INPUT;
    plan_free(&plan);
    if (workers_stop_signal) {
        /* Ending by the signal is what tells a calling shell or make to stop too. */
        fflush(stdout);
        signal(workers_stop_signal, SIG_DFL);
        raise(workers_stop_signal);
    }
    return status;
}
