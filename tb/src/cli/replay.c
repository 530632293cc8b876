#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/commands.h"
#include "cli/common.h"
#include "outputs/listing.h"
#include "outputs/report.h"
#include "outputs/rig.h"
#include "replay/play.h"
#include "text/escape.h"
#include "text/files.h"
#include "text/quantity.h"

static const char command[] = "replay";

static const char help[] =
    "Usage: bdled-sim replay CAPTURE --chip NAME [OPTION...]\n\n"
    "Plays a capture of SCL and SDA into the RTL: a sigrok .sr file, VCD, or the digital CSV of\n"
    "sigrok or Saleae Logic. Lists the transfers, applies the rules, tells what the LEDs did, and\n"
    "shows where the RTL answers differently from the recorded chip.\n\n"
    "  --chip NAME        the chip at address 76h\n"
    "  --scl NAME         the channels, if they are not named SCL and SDA\n"
    "  --sda NAME\n"
    "  --samplerate RATE  for a capture that does not state it: 200kHz, 24MHz\n"
    "  --strict           a warning, a different answer or no transfer fails too\n"
    "  --waves DIR        write an FST trace, and a VCD of the bus\n"
    "  --report FILE      write an HTML report\n\n"
    "Exit status: 0 all held; 1 a rule was broken; 2 bad usage or bad input.\n";

typedef struct {
    const char *path, *chip, *waves, *report;
    capture_request request;
    bool strict, help;
} replay_options;

static bool take_rate(const char *text, double *rate_hz) {
    const char *rest;
    *rate_hz = scan_rate(text, &rest);
    if (*rate_hz == 0 || *rest != '\0') {
        usage_error(command, "--samplerate takes a rate such as 200kHz or 24MHz, not \"%s\"", text);
        return false;
    }
    return true;
}

static bool parse_options(int argc, char **argv, replay_options *options) {
    static const struct option known[] = {{"chip", required_argument, NULL, 'c'},
                                          {"scl", required_argument, NULL, 'C'},
                                          {"sda", required_argument, NULL, 'D'},
                                          {"samplerate", required_argument, NULL, 'R'},
                                          {"strict", no_argument, NULL, 's'},
                                          {"waves", required_argument, NULL, 'w'},
                                          {"report", required_argument, NULL, 'r'},
                                          {"help", no_argument, NULL, 'h'},
                                          {0}};
    for (int option; (option = next_option(argc, argv, known, false)) != -1;) {
        options->chip = option == 'c' ? optarg : options->chip;
        options->request.scl = option == 'C' ? optarg : options->request.scl;
        options->request.sda = option == 'D' ? optarg : options->request.sda;
        options->waves = option == 'w' ? optarg : options->waves;
        options->report = option == 'r' ? optarg : options->report;
        options->strict |= option == 's';
        options->help |= option == 'h';
        if (option == '?' || (option == 'R' && !take_rate(optarg, &options->request.rate_hz))) {
            return false;
        }
    }
    if (options->help) {
        return true;
    }
    if (argc - optind != 1) {
        usage_error(command, "name one capture");
        return false;
    }
    options->path = argv[optind];
    options->chip = checked_chip(command, options->chip);
    return options->chip != NULL;
}

static bool same_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static const char *file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static void print_source(const replay_options *options, const capture *input) {
    char line[PATH_MAX + 3 * CAPTURE_NAME_BYTES];
    snprintf(line, sizeof line, "%s: %s long, SCL is \"%s\", SDA is \"%s\"", options->path,
             time_text(input->length_ns).text, input->scl, input->sda);
    put_printable(stdout, line);
    if (input->error_ns > 1) {
        printf("\nBus times are good to %s%s.", time_text(input->error_ns).text,
               input->error_is_inferred ? ", judging by its edges; --samplerate overrides that"
                                        : "");
    }
    fputs("\n\n", stdout);
}

static uint64_t count_violations(const bdled_sim *sim) {
    uint64_t count = 0;
    for (size_t i = 0; bdled_sim_violation_at(sim, i); i++) {
        count += bdled_sim_violation_at(sim, i)->count;
    }
    return count;
}

/* Returns whether all held. */
static bool print_findings(const replay_options *options, const capture_player *player,
                           bus_listing *listing) {
    listing_finish(listing);
    violation_totals totals = print_violations(stdout, "", player->sim);
    if (player->edges.torn_transfers > 0) {
        printf("Clock pulses seem to be missing from %" PRIu64 " of the transfers, so their bytes "
               "are in doubt. Record at 2 MHz or more.\n",
               player->edges.torn_transfers);
    }
    if (listing->differences > 0) {
        printf("The RTL differs from the recorded chip in %" PRIu64 " of its answers.\n",
               listing->differences);
    }
    if (listing->transfers == 0) {
        puts("There is no transfer in the capture. Are SCL and SDA the right way round?");
    }
    bool doubtful = totals.warnings > 0 || listing->differences > 0 || listing->transfers == 0;
    return totals.errors == 0 && !(options->strict && doubtful);
}

static int replay(const replay_options *options, capture *input) {
    /* The prefix keeps the VCD from replacing a capture in the same folder. */
    char name[200] = "replay-";
    file_name_part(file_name(options->path), name + strlen(name), sizeof name - strlen(name));
    rig_plan plan = {.chip = options->chip,
                     .options = {.bus_error_ns = input->error_ns},
                     .waves_dir = options->waves,
                     .waves_name = name,
                     .record = options->report != NULL};
    rig board;
    if (!rig_open(&board, &plan)) {
        return input_error(command, "%s", board.error);
    }
    print_source(options, input);
    bus_listing listing = {.out = stdout,
                           .map = regmap_find(options->chip),
                           .recording = board.recording,
                           .differences_fail = options->strict};
    capture_player player = {.listen = listing_watch, .user = &listing};
    bdled_sim_status played = play_capture(&player, input, board.sim);
    report_case about = {.title = file_name(options->path),
                         .chip = options->chip,
                         .passed = print_findings(options, &player, &listing)};
    uint64_t violations = count_violations(board.sim);

    int status = about.passed ? EXIT_HELD : EXIT_BROKEN;
    if (played != BDLED_SIM_OK) {
        status = input_error(command, "%s", bdled_sim_status_text(played));
    } else if (options->report && !report_write_single(options->report, &about, board.recording)) {
        status = input_error(command, "cannot write %s: %s", options->report, strerror(errno));
    }
    if (!rig_close(&board)) {
        status = input_error(command, "%s", board.error);
    } else if (options->waves) {
        char fst[PATH_MAX];
        snprintf(fst, sizeof fst, "%s/%s.fst", options->waves, name);
        fputs("Waves: ", stdout);
        print_view_command(stdout, fst, options->chip);
        fputc('\n', stdout);
    }
    printf("%" PRIu64 " transfers, %" PRIu64 " acknowledged by the chip, %" PRIu64 " violations\n",
           listing.transfers, listing.acknowledged, violations);
    return status;
}

int replay_command(int argc, char **argv) {
    replay_options options = {0};
    if (!parse_options(argc, argv, &options)) {
        return EXIT_BAD_INPUT;
    }
    if (options.help) {
        fputs(help, stdout);
        return EXIT_HELD;
    }
    if (options.report && same_file(options.report, options.path)) {
        return usage_error(command, "the report would replace the capture %s", options.path);
    }
    if (options.report && !can_write(options.report)) {
        return input_error(command, "cannot write %s: %s", options.report, strerror(errno));
    }
    capture input;
    if (!capture_open(&input, options.path, &options.request)) {
        return input.error_line > 0 ? input_error(command, "%s:%" PRIu64 ": %s", options.path,
                                                  input.error_line, input.error)
                                    : input_error(command, "%s: %s", options.path, input.error);
    }
    int status = replay(&options, &input);
    capture_close(&input);
    return status;
}
