#include "bdled_wire.h"

#include <Arduino.h>
#include <Wire.h>

namespace {

const size_t buffer_bytes = 32; // AVR's, the smallest. Wire drops the rest without a word.
const unsigned tick_us = 8;     // delay() counts in ticks of micros(), and may end one early

int send(TwoWire &bus, uint8_t address, const uint8_t *tx, size_t length, bool stop) {
    bus.beginTransmission(address);
    bus.write(tx, length);
    return bus.endTransmission(stop);
}

int receive(TwoWire &bus, uint8_t address, uint8_t *rx, size_t length) {
    if (bus.requestFrom(address, static_cast<uint8_t>(length)) != length) {
        return BDLED_WIRE_SHORT_READ;
    }
    for (size_t i = 0; i < length; i++) {
        rx[i] = static_cast<uint8_t>(bus.read());
    }
    return 0;
}

} // namespace

int bdled_wire_transfer(void *wire, uint8_t address, const uint8_t *tx, size_t tx_length,
                        uint8_t *rx, size_t rx_length) {
    TwoWire &bus = wire ? *static_cast<TwoWire *>(wire) : Wire;
    if (tx_length > buffer_bytes || rx_length > buffer_bytes) {
        return BDLED_WIRE_TOO_LONG;
    }
    if (rx_length == 0) {
        return send(bus, address, tx, tx_length, true);
    }
    const int error = tx_length > 0 ? send(bus, address, tx, tx_length, false) : 0;
    return error ? error : receive(bus, address, rx, rx_length);
}

// delayMicroseconds() takes 16 bits on AVR.
void bdled_wire_delay_us(void *, uint32_t us) {
    delay(us / 1000);
    delayMicroseconds(static_cast<unsigned>(us % 1000) + tick_us);
}
