#include "replay/play.h"

#include <string.h>

enum { SETTLE_NS = 1000 }; /* the bus monitor reports an edge a little after it */

/* A capture that begins in mid-transfer may have missed the address of the register that it reads
 * first. The chip then reads another one, which is not the firmware's doing. */
static const char *const pointer_rules[] = {"read-write-only", "undefined-register",
                                            "ambient-not-ready"};
enum { POINTER_RULE_COUNT = sizeof pointer_rules / sizeof pointer_rules[0] };

static bool pointer_is_unknown(const capture_player *player) {
    return player->edges.began_in_transfer && !player->pointer_was_set;
}

static bool is_pointer_rule(const char *rule) {
    for (size_t i = 0; i < POINTER_RULE_COUNT; i++) {
        if (strcmp(rule, pointer_rules[i]) == 0) {
            return true;
        }
    }
    return false;
}

static void watch(const bdled_sim_event *event, void *user) {
    capture_player *player = user;
    player->pointer_was_set |= event->kind == BDLED_SIM_EVENT_POINTER;
    bdled_sim_event passed = *event;
    if (pointer_is_unknown(player) && event->kind == BDLED_SIM_EVENT_READ) {
        passed.kind = BDLED_SIM_EVENT_OTHER;
        passed.byte = (uint8_t)(event->controller_bits >> 1);
    }
    if (!pointer_is_unknown(player) || event->kind != BDLED_SIM_EVENT_VIOLATION ||
        !is_pointer_rule(event->violation->rule)) {
        player->listen(&passed, player->user);
    }
}

static void run_to(capture_player *player, uint64_t time_ns) {
    bdled_sim_run(player->sim, time_ns - bdled_sim_now_ns(player->sim));
    for (size_t i = 0; i < POINTER_RULE_COUNT && pointer_is_unknown(player); i++) {
        bdled_sim_take_violations(player->sim, pointer_rules[i]);
    }
}

static void drive(const capture_sample *wires, void *user) {
    capture_player *player = user;
    run_to(player, wires->time_ns);
    bdled_sim_set(player->sim, BDLED_SIM_SCL, wires->scl);
    bdled_sim_set(player->sim, BDLED_SIM_SDA, wires->sda);
}

bdled_sim_status play_capture(capture_player *player, capture *input, bdled_sim *sim) {
    player->sim = sim;
    player->edges = (edge_sink){.drive = drive, .user = player};
    bdled_sim_status status = bdled_sim_watch(sim, watch, player);
    if (status == BDLED_SIM_OK) {
        play_edges(input, &player->edges);
        uint64_t settled_ns = bdled_sim_now_ns(sim) + SETTLE_NS;
        run_to(player, input->length_ns > settled_ns ? input->length_ns : settled_ns);
    }
    return status;
}
