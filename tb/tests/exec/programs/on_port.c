/* on_port BUS: the driver on its i2c-dev port, fading a BD6086 in over 0.4 s and out over 52 s. */
#include "bdled.h"
#include "bdled_linux.h"
#include "check.h"

int main(int argc, char **argv) {
    bdled_linux port;
    bdled leds;
    bdled_config config = {&bdled_bd6086, bdled_linux_transfer, bdled_linux_delay_us, &port,
                           .backlight_leds = BDLED_LEDS(1, 4)};
    uint32_t half_way_ua = 0;
    uint32_t end_ua = 0;
    require_simulator();
    CHECK(bdled_linux_open(&port, "/dev/null") == ENOTTY);
    CHECK(argc == 2 && bdled_linux_open(&port, argv[1]) == 0);
    CHECK(bdled_linux_transfer(&port, 0x75, NULL, 0, NULL, 0) == ENXIO);

    CHECK(bdled_init(&leds, &config) == BDLED_OK);
    CHECK(bdled_backlight_fade(&leds, 20480, 2621440) == BDLED_OK);
    CHECK(bdled_backlight_set(&leds, 20000) == BDLED_OK);
    bdled_linux_delay_us(&port, 206000);
    CHECK(bdled_backlight_read(&leds, &half_way_ua) == BDLED_OK);
    CHECK(bdled_wait(&leds, BDLED_TIMER_BACKLIGHT) == BDLED_OK);
    CHECK(bdled_backlight_read(&leds, &end_ua) == BDLED_OK);
    CHECK(bdled_backlight_set(&leds, 0) == BDLED_OK);
    bdled_linux_close(&port);
    printf("%u uA, then %u uA\n", half_way_ua, end_ua);
    return 0;
}
