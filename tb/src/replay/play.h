/* Plays a capture into a board. */
#ifndef PLAY_H
#define PLAY_H

#include "bdled_sim.h"
#include "replay/edges.h"

/* Set `listen` and `user`, and keep it for as long as the board. */
typedef struct {
    /* Gets the board's events. In them `controller_bits` are what the capture holds. */
    void (*listen)(const bdled_sim_event *event, void *user);
    void *user;

    edge_sink edges;
    bdled_sim *sim;
    bool pointer_was_set;
} capture_player;

bdled_sim_status play_capture(capture_player *player, capture *input, bdled_sim *sim);

#endif
