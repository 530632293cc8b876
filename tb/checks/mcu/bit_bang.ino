// Writes 5Ah to 03h through the direction bits. While the chip's GPIO1 is high, a delay is missing.
static void wire(uint8_t bit, bool high) {
    DDRD = high ? DDRD & ~_BV(bit) : DDRD | _BV(bit);
}

enum { SCL_BIT = 6, SDA_BIT = 7 };

static bool clockBit(bool bit) {
    wire(SDA_BIT, bit);
    delayMicroseconds(5);
    if (PINB & 1) {
        DDRD &= ~_BV(SCL_BIT);
        DDRD |= _BV(SCL_BIT);
        return true;
    }
    wire(SCL_BIT, true);
    delayMicroseconds(5);
    const bool level = PIND & _BV(SDA_BIT);
    wire(SCL_BIT, false);
    return level;
}

static bool send(uint8_t byte) {
    for (uint8_t mask = 0x80; mask; mask >>= 1) {
        clockBit(byte & mask);
    }
    return !clockBit(true);
}

void setup() {
    Serial.begin(1000000);
    wire(SDA_BIT, false);
    delayMicroseconds(5);
    wire(SCL_BIT, false);
    Serial.println(send(0xEC) && send(0x03) && send(0x5A) ? F("acknowledged") : F("refused"));
    wire(SDA_BIT, false);
    delayMicroseconds(5);
    wire(SCL_BIT, true);
    delayMicroseconds(5);
    wire(SDA_BIT, true);
}

void loop() {
}
