/* The calls that our own tools need beyond bdled_sim.h. */
#ifndef BOARD_OPEN_H
#define BOARD_OPEN_H

#include "bdled_sim.h"
#include "board/closer.h"
#include "model/foreign.h"

/* bdled_sim_open, with any design on the board. NULL stands for our own core. */
bdled_sim_status bdled_sim_open_design(bdled_sim **sim, const char *chip,
                                       const bdled_sim_options *options, foreign_design *design);

/* Nothing more will happen, so tells the watchers of a rule that waited for what might follow. */
void bdled_sim_conclude(bdled_sim *sim);

/* Why this chip's core clocks every edge, or NULL. */
const char *bdled_sim_skipping_doubt(const char *chip);

/* From now on SDA is as it is set, and the chip does not pull it. */
void bdled_sim_follow_recording(bdled_sim *sim);
void bdled_sim_suspend_rules(bdled_sim *sim, bool suspended);

/* A bus time that only bus_error_ns has kept from breaking its limit, in words; or "". */
const char *bdled_sim_excused_time(const bdled_sim *sim);

const char *bdled_sim_chip(const bdled_sim *sim);
void bdled_sim_on_close(bdled_sim *sim, closer *it);

#endif
