#include "demo/boards.h"

const demo_board demo_boards[DEMO_BOARD_COUNT] = {
    {"bd6084",
     {.chip = &bdled_bd6084, .backlight_leds = BDLED_LEDS(1, 6), .sub_leds = BDLED_LED(7)}},
    {"bd6085",
     {.chip = &bdled_bd6085,
      .backlight_leds = BDLED_LEDS(1, 4),
      .sub_leds = BDLED_LED(5),
      .flash_leds = BDLED_LEDS(6, 7)}},
    {"bd6086", {.chip = &bdled_bd6086, .backlight_leds = BDLED_LEDS(1, 6)}},
    {"bd6095",
     {.chip = &bdled_bd6095,
      .backlight_leds = BDLED_LEDS(1, 4),
      .sub_leds = BDLED_LED(5),
      .flash_leds = BDLED_LEDFL}},
    {"bd6184",
     {.chip = &bdled_bd6184, .backlight_leds = BDLED_LEDS(1, 6), .sub_leds = BDLED_LED(7)}},
};
