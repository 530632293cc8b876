#include <Wire.h>

static void put(uint8_t reg, uint8_t value) {
    Wire.beginTransmission(0x76);
    Wire.write(reg);
    Wire.write(value);
    Wire.endTransmission();
}

void setup() {
    Serial.begin(1000000);
    analogWrite(9, 51); // timer 1, phase correct
    analogWrite(10, 204);
    analogWrite(6, 63); // timer 0, fast
    TCCR2A = _BV(COM2A0) | _BV(WGM21);
    TCCR2B = _BV(CS21);
    OCR2A = 99;
    pinMode(11, OUTPUT);
    Wire.begin();
    put(0x07, 0x00);
    put(0x09, 0x80);
    put(0x03, 9);
    put(0x02, 0x10);
    delay(100);
    Serial.println(F("later"));
}

void loop() {
}
