/* Runs the driver against a chip for check.sh, and writes DIR/bus.vcd.
 *
 * Standard output gets the bytes that the driver sent and got, as sigrok's decoder words them.
 * DIR/leds gets what the LEDs did, as replay words it. */
#include <stdio.h>

#include "bdled.h"
#include "chips/chips.h"
#include "outputs/listing.h"
#include "outputs/rig.h"

static void print_message(const char *direction, uint8_t address, const uint8_t *data,
                          size_t length) {
    if (length > 0) {
        printf("i2c-1: Address %s: %02X\n", direction, address);
    }
    for (size_t i = 0; i < length; i++) {
        printf("i2c-1: Data %s: %02X\n", direction, data[i]);
    }
}

static int transfer(void *sim, uint8_t address, const uint8_t *tx, size_t tx_length, uint8_t *rx,
                    size_t rx_length) {
    int status = bdled_sim_i2c(sim, address, tx, tx_length, rx, rx_length);
    print_message("write", address, tx, tx_length);
    print_message("read", address, rx, rx_length);
    return status;
}

static bool run_firmware(bdled_sim *sim) {
    const bdled_config config = {.chip = &bdled_bd6086,
                                 .transfer = transfer,
                                 .delay_us = bdled_sim_delay_us,
                                 .user = sim,
                                 .backlight_leds = BDLED_LEDS(1, 5),
                                 .sub_leds = BDLED_LEDS(6, 7)};
    bdled leds;
    if (bdled_init(&leds, &config) || bdled_backlight_fade(&leds, 2560, 1310720) ||
        bdled_sub_set(&leds, BDLED_LED(6), 7400) || bdled_backlight_set(&leds, 18000)) {
        return false;
    }
    for (int i = 0; i < 6; i++) {
        uint32_t ua;
        bdled_sim_set(sim, BDLED_SIM_I2C, i % 2 ? 400e3 : 100e3);
        bdled_sim_delay_us(sim, 9000);
        if (bdled_backlight_read(&leds, &ua)) {
            return false;
        }
    }
    bool dimmed = bdled_backlight_set(&leds, 3000) == BDLED_OK;
    bdled_sim_delay_us(sim, 30000000);
    return dimmed;
}

int main(int argc, char **argv) {
    char path[4096];
    rig board;
    if (argc != 2 ||
        !rig_open(&board,
                  &(rig_plan){.chip = "bd6086", .waves_dir = argv[1], .waves_name = "bus"})) {
        fprintf(stderr, "%s\n", argc != 2 ? "usage: sigrok-drive DIR" : board.error);
        return 2;
    }
    snprintf(path, sizeof path, "%s/leds", argv[1]);
    bus_listing listing = {.out = fopen(path, "w"), .chip = chip_find("bd6086")};
    bool ran = listing.out && bdled_sim_watch(board.sim, listing_watch, &listing) == BDLED_SIM_OK &&
               run_firmware(board.sim);
    if (listing.out) {
        listing_finish(&listing);
        fclose(listing.out);
    }
    return rig_close(&board) && ran ? 0 : 1;
}
