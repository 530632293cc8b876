/* A program's I2C transfer, carried out on the board's wires. */
#ifndef EXEC_TRANSFER_H
#define EXEC_TRANSFER_H

#include "bdled_sim.h"
#include "exec/protocol.h"
#include "regmap/regmap.h"

/* Takes the request's data from the connection, and replies there once the clock has moved. */
void serve_transfer(bdled_sim *sim, const regmap *map, exec_page *page, int connection,
                    const exec_request *request);

#endif
