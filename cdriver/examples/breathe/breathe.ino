// Fades a BD6184's backlight in and out, and says on the serial port when a call fails.
// Wire the chip to SDA and SCL, with pull-ups, and hold its RESETB high.
#include <Wire.h>
#include <bdled.h>
#include <bdled_wire.h>

const uint32_t bright_ua = 20000;
const uint32_t fade_us_per_ma = 500000 / 20; // 20 mA in about half a second
const uint32_t bus_timeout_us = 25000;

static bdled leds;

static void check(bdled_status status) {
    if (status != BDLED_OK) {
        Serial.println(bdled_status_text(status));
    }
}

void setup() {
    Serial.begin(115200);
    Wire.begin();
    Wire.setWireTimeout(bus_timeout_us, true); // AVR's; other cores have their own, or need none

    bdled_config config = {};
    config.chip = &bdled_bd6184;
    config.transfer = bdled_wire_transfer;
    config.delay_us = bdled_wire_delay_us;
    config.user = &Wire;
    config.backlight_leds = BDLED_LEDS(1, 6);
    check(bdled_init(&leds, &config));
    check(bdled_backlight_fade(&leds, fade_us_per_ma, fade_us_per_ma));
}

// The handle keeps a request that failed, and the next call sends it again.
void loop() {
    check(bdled_backlight_set(&leds, bright_ua));
    check(bdled_wait(&leds, BDLED_TIMER_BACKLIGHT));
    delay(1000);
    check(bdled_backlight_set(&leds, 0));
    delay(1000);
}
