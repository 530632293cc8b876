// Prints the TWI's status after each step, and its rate comes from TWBR and the prescaler.
static void step(uint8_t control) {
    TWCR = control | _BV(TWINT) | _BV(TWEN);
    loop_until_bit_is_set(TWCR, TWINT);
    Serial.print(TWSR & 0xF8, HEX);
    Serial.print(' ');
}

static void send(uint8_t byte) {
    TWDR = byte;
    step(0);
}

void setup() {
    Serial.begin(1000000);
    TWSR = 1;
    TWBR = 38;
    step(_BV(TWSTA));
    send(0xEC);
    send(0x05);
    send(0x5A);
    step(_BV(TWSTA));
    send(0xEC);
    send(0x05);
    step(_BV(TWSTA));
    send(0xED);
    step(_BV(TWEA));
    const uint8_t got = TWDR;
    step(0);
    step(_BV(TWSTA) | _BV(TWSTO));
    send(0xA2);
    step(_BV(TWSTA));
    send(0xA3);
    step(_BV(TWSTA));
    send(0xA0);
    TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
    loop_until_bit_is_clear(TWCR, TWSTO);
    Serial.print(TWSR & 0xF8, HEX);
    Serial.print(F(" read "));
    Serial.println(got, HEX);
}

void loop() {
}
