#include <avr/sleep.h>

static void onLow() {
    detachInterrupt(0);
}

void setup() {
    Serial.begin(1000000);
    attachInterrupt(0, onLow, LOW);
    set_sleep_mode(SLEEP_MODE_PWR_DOWN);
    sleep_mode();
    Serial.print(F("awake at "));
    Serial.print(millis());
    Serial.println(F(" ms"));
}

void loop() {
}
