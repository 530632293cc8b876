/* A limit on file size stands in for a full disk. */
#include <criterion/criterion.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bdled_sim.h"
#include "tests/support/support.h"

TestSuite(trace_file, .timeout = 60);

static bdled_sim *sim;

static bdled_sim_status open_traced(void) {
    return bdled_sim_open(&sim, "bd6184", &(bdled_sim_options){.waves = scratch_path("t.fst")});
}

static void limit_files_to(rlim_t bytes) {
    signal(SIGXFSZ, SIG_IGN);
    cr_assert_eq(setrlimit(RLIMIT_FSIZE, &(struct rlimit){bytes, bytes}), 0);
}

Test(trace_file, is_whole_when_there_is_room) {
    cr_assert_eq(open_traced(), BDLED_SIM_OK);
    cr_assert_eq(bdled_sim_close(sim), BDLED_SIM_OK);
}

static void write_brightness(void) {
    bdled_sim_i2c(sim, 0x76, (uint8_t[]){0x03, 0x63}, 2, NULL, 0);
}

Test(trace_file, is_whole_after_an_exit_without_close_and_a_forked_childs_exit) {
    scratch_path("t.fst");
    if (fork() == 0) {
        open_traced();
        write_brightness();
        if (fork() > 0) {
            wait(NULL);
            write_brightness();
            bdled_sim_delay_us(sim, 10);
        }
        exit(0);
    }
    wait(NULL);
    assert_contains(run_shell("bdled-sim replay t.fst --chip bd6184").out, "2 transfers, 2 ack");
}

Test(trace_file, is_refused_when_there_is_none) {
    limit_files_to(2000);
    cr_assert_eq(open_traced(), BDLED_SIM_CANNOT_WRITE);
    cr_assert_eq(errno, EFBIG);
}

Test(trace_file, stops_when_it_runs_out_and_the_board_goes_on) {
    cr_assert_eq(open_traced(), BDLED_SIM_OK);
    limit_files_to(100000);
    bdled_sim_set_square(sim, BDLED_SIM_WPWMIN, 100e3, 50);
    cr_assert_eq(bdled_sim_i2c(sim, 0x76, (uint8_t[]){0x02, 0x01, 9}, 3, NULL, 0), 0);
    bdled_sim_delay_us(sim, 2000000);
    cr_expect_float_eq(bdled_sim_get(sim, BDLED_SIM_LED1), 2, 1e-6);
    cr_assert_eq(bdled_sim_close(sim), BDLED_SIM_CANNOT_WRITE);
    cr_assert_eq(errno, EFBIG);
}

Test(trace_file, that_was_damaged_is_reported) {
    cr_assert_eq(open_traced(), BDLED_SIM_OK);
    cr_assert_eq(truncate(scratch_path("t.fst"), 1000000), 0);
    cr_assert_eq(bdled_sim_close(sim), BDLED_SIM_CANNOT_WRITE);
}

Test(trace_file, never_replaces_what_is_no_plain_file) {
    struct stat info;
    cr_assert_eq(mkfifo(scratch_path("t.fst"), 0600), 0);
    cr_assert_eq(open_traced(), BDLED_SIM_CANNOT_WRITE);
    cr_assert(stat(scratch_path("t.fst"), &info) == 0 && S_ISFIFO(info.st_mode));
}
