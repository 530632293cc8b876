#include <criterion/criterion.h>
#include <string.h>

#include "outputs/rig.h"
#include "tests/support/support.h"

TestSuite(bus_vcd, .timeout = 60);

static void hold(const rig *board, bdled_sim_signal wire, double level, uint64_t ns) {
    bdled_sim_set(board->sim, wire, level);
    bdled_sim_run(board->sim, ns);
}

Test(bus_vcd, keeps_a_start_at_time_zero_and_drops_spikes_and_a_long_tail) {
    rig board;
    rig_plan plan = {.chip = "bd6184", .waves_dir = scratch_path("new/dir"), .waves_name = "w"};
    cr_assert(rig_open(&board, &plan), "%s", board.error);
    hold(&board, BDLED_SIM_SDA, 0, 1000);
    hold(&board, BDLED_SIM_SCL, 0, 1000);
    hold(&board, BDLED_SIM_SCL, 1, 50);
    hold(&board, BDLED_SIM_SCL, 0, 950);
    hold(&board, BDLED_SIM_SCL, 1, 59999997000);
    cr_assert(rig_close(&board));
    assert_text(strstr(read_file("new/dir/w.vcd"), "#0"),
                "#0\n1c\n1d\n#1\n0d\n#10\n0c\n#30\n1c\n#20000030\n"
                "$comment idle-until #600000000 $end\n");
}

Test(bus_vcd, a_folder_that_cannot_be_made_is_named) {
    rig board;
    rig_plan plan = {.chip = "bd6184", .waves_dir = "/dev/null/waves", .waves_name = "w"};
    cr_assert_not(rig_open(&board, &plan));
    assert_contains(board.error, "cannot write /dev/null/waves");
}
