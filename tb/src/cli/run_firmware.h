/* The firmware of `bdled-sim run`: a Linux program, or an image for an MCU. */
#ifndef RUN_FIRMWARE_H
#define RUN_FIRMWARE_H

#include <getopt.h>

#include "cli/program.h"
#include "cli/run_plan.h"

enum { OPTION_MCU = 640, OPTION_MCU_CLOCK, OPTION_MCU_PIN };

/* clang-format off */
#define FIRMWARE_OPTIONS                                                                           \
    PROGRAM_OPTIONS,                                                                               \
    {"mcu", required_argument, NULL, OPTION_MCU},                                                  \
    {"mcu-clock", required_argument, NULL, OPTION_MCU_CLOCK},                                      \
    {"pin", required_argument, NULL, OPTION_MCU_PIN}
/* clang-format on */

#define FIRMWARE_HELP                                                                              \
    PROGRAM_HELP                                                                                   \
    "  --mcu NAME         the program is an ELF image for this MCU: atmega328p\n"                  \
    "  --mcu-clock RATE   its clock (default 16MHz)\n"                                             \
    "  --pin NAME=PIN     wire a pin of the chip to it: resetb=PD2. The bus is on its TWI\n"

/* Where the firmware's words begin, or 0. They follow "--", if a file stands before it. */
int firmware_at(int argc, char **argv, const struct option *known);

/* Takes those options, and the session's. This and the next return false after they have reported
 * why. */
bool take_firmware_option(run_options *options, int option);
bool prepare_firmware(run_plan *plan);

#endif
