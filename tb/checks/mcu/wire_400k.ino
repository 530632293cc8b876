#include <Wire.h>

void setup() {
    Wire.begin();
    Wire.setClock(400000);
    Wire.beginTransmission(0x76);
    Wire.write(0x05);
    Wire.write(0x5A);
    Wire.endTransmission();
}

void loop() {
}
