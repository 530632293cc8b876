/* Holds the C register data against the RTL, on every chip. */
#include <string.h>

#include "chips/chips.h"
#include "tests/driver/fixture.h"
#include "tests/support/support.h"

TestSuite(regmap, .timeout = 60);

static const regmap *map;
static uint8_t last;
static uint8_t expected[256]; /* what each address holds */

static void expect_reset_values(void) {
    memset(expected, 0, sizeof expected);
    for (size_t i = 0; i < map->register_count; i++) {
        expected[map->registers[i].address] = map->registers[i].reset;
    }
}

/* These tests break rules on purpose. */
static void begin(void) {
    map = chip_find(chip_name)->map;
    last = map->registers[map->register_count - 1].address;
    for (size_t i = 0; bdled_sim_rule_name(i); i++) {
        bdled_sim_allow(board, bdled_sim_rule_name(i));
    }
    reset_chip();
    expect_reset_values();
}

static uint8_t self_clearing_bits(uint8_t address) {
    uint8_t bits = 0;
    for (size_t i = 0; i < map->field_count; i++) {
        const regmap_field *field = &map->fields[i];
        bits |= field->address == address && field->self_clearing ? regmap_field_mask(field) : 0;
    }
    return bits;
}

static bool is_writable(uint8_t address) {
    const regmap_register *reg = regmap_register_at(map, address);
    return reg && reg->writable;
}

static void expect_write(uint8_t address, uint8_t byte) {
    if (is_writable(address)) {
        expected[address] = byte & regmap_register_at(map, address)->mask;
    }
}

static void transfer(const uint8_t *tx, size_t tx_length, uint8_t *rx, size_t rx_length) {
    EQUAL(bdled_sim_i2c(board, BDLED_I2C_ADDRESS, tx, tx_length, rx, rx_length), 0);
}

static void write_byte(uint8_t address, uint8_t byte) {
    set_context("after %02Xh went to %02Xh", byte, address);
    transfer((uint8_t[]){address, byte}, 2, NULL, 0);
    expect_write(address, byte);
}

/* Nothing here lasts long enough to change a read-only register. */
static void check_all(void) {
    for (unsigned address = 0; address <= last; address++) {
        if (bdled_sim_peek(board, address) != expected[address]) {
            cr_assert_fail("%s: %02Xh holds %02Xh, not %02Xh", chip_name, address,
                           bdled_sim_peek(board, address), expected[address]);
        }
    }
}

static uint8_t expected_read(uint8_t address) {
    const regmap_register *reg = regmap_register_at(map, address);
    return reg && reg->readable ? expected[address] : 0;
}

/* Every bit that can stay set, with the enables last so that no slope gets far. */
static void fill(void) {
    for (int address = last; address >= 0; address--) {
        write_byte(address, ~self_clearing_bits(address));
    }
    check_all();
}

static void resets(void) {
    begin();
    check_all();
    fill();
    write_byte(0x00, regmap_field_mask(regmap_field_named(map, "SFTRST")));
    expect_reset_values();
    check_all();
    fill();
    begin();
    check_all();
}

Test(regmap, both_resets_give_the_reset_values) {
    on_chips(ALL_CHIPS, resets);
}

static void every_bit(void) {
    begin();
    for (unsigned address = 0; address <= last; address++) {
        uint8_t before = expected[address];
        for (unsigned n = 0; n <= 8; n++) {
            uint8_t byte = (n < 8 ? 1 << n : 0xFF) & ~self_clearing_bits(address);
            write_byte(address, byte);
            check_all();
            transfer((uint8_t[]){address}, 1, &byte, 1);
            EQUAL(byte, expected_read(address));
        }
        write_byte(address, before);
    }
}

Test(regmap, each_bit_of_each_address_is_stored_and_read_as_listed_and_moves_no_other) {
    on_chips(ALL_CHIPS, every_bit);
}

static void aliases(void) {
    begin();
    for (unsigned address = last + 1; address <= UINT8_MAX; address++) {
        write_byte(address, 0xFE);
    }
    check_all();
    fill();
    for (unsigned address = last + 1; address <= UINT8_MAX; address++) {
        uint8_t byte = 0xFF;
        write_byte(address, 0x01);
        transfer((uint8_t[]){address}, 1, &byte, 1);
        EQUAL(byte, 0);
        EQUAL(bdled_sim_peek(board, 0x01), expected[0x01]);
    }
}

Test(regmap, no_address_past_the_map_is_an_alias) {
    on_chips(ALL_CHIPS, aliases);
}

static void bursts(void) {
    begin();
    uint8_t tx[64] = {0x03};
    uint8_t rx[64];
    size_t count = last + 1U;
    for (size_t i = 0; i < count; i++) {
        uint8_t address = (0x03 + i) % count;
        tx[1 + i] = (0x5A + 37 * i) & ~self_clearing_bits(address);
        expect_write(address, tx[1 + i]);
    }
    transfer(tx, 1 + count, NULL, 0);
    check_all();
    transfer(tx, 1, rx, count);
    for (size_t i = 0; i < count; i++) {
        EQUAL(rx[i], expected_read((0x03 + i) % count));
    }
}

Test(regmap, a_burst_steps_over_holes_and_wraps_after_the_last_register) {
    on_chips(ALL_CHIPS, bursts);
}

static void self_clearing(void) {
    begin();
    for (size_t i = 0; i < map->field_count; i++) {
        if (map->fields[i].self_clearing) {
            write_byte(map->fields[i].address, regmap_field_mask(&map->fields[i]));
            pass_us(200000);
            EQUAL(bdled_sim_peek(board, map->fields[i].address), 0);
        }
    }
}

Test(regmap, a_self_clearing_bit_clears) {
    on_chips(ALL_CHIPS, self_clearing);
}

static void fields(void) {
    begin();
    uint8_t used[256] = {0};
    for (size_t i = 0; i < map->field_count; i++) {
        const regmap_field *field = &map->fields[i];
        set_context("in %s", field->name);
        CHECK(regmap_field_named(map, field->name) == field);
        CHECK(i == 0 || field->address >= field[-1].address);
        EQUAL(used[field->address] & regmap_field_mask(field), 0);
        used[field->address] |= regmap_field_mask(field);
        for (unsigned code = 0; code < 1U << field->width; code++) {
            char text[24] = "";
            regmap_field_text(field, code, text, sizeof text);
            BETWEEN(strlen(text), 1, 12);
        }
    }
    for (unsigned address = 0; address <= UINT8_MAX; address++) {
        const regmap_register *reg = regmap_register_at(map, address);
        EQUAL(used[address], reg ? reg->mask : 0);
        EQUAL(expected[address] & ~used[address], 0);
    }
}

Test(regmap, the_fields_fill_their_registers_once_and_every_code_has_a_text) {
    on_chips(ALL_CHIPS, fields);
}

static void assert_byte_text(const char *chip, uint8_t address, uint8_t byte, size_t size,
                             const char *text) {
    char actual[200] = "unset";
    regmap_byte_text(chip_find(chip)->map, address, byte, actual, size);
    assert_text(actual, text);
}

Test(regmap, a_byte_reads_in_the_datasheets_units) {
    assert_byte_text("BD6086", 0x07, 0xC7, 200, "THL=327.68 ms TLH=32.768 ms");
    assert_byte_text("bd6086", 0x03, 0x63, 200, "IMLED=20 mA");
    assert_byte_text("bd6086", 0x08, 0x00, 200, "IOFS=0 mA");
    assert_byte_text("bd6086", 0x26, 0x92, 200, "SFRGB1=cycle/8 SRRGB1=cycle/16 TRGB1=1.05 s");
    assert_byte_text("bd6095", 0x0C, 0x8A, 200, "SOFS=-8 LSB SGAIN=-37.5 %");
    assert_byte_text("bd6095", 0x0C, 0x77, 200, "SOFS=7 LSB SGAIN=reserved");
    assert_byte_text("bd6085", 0x04, 0x22, 200, "FLASHEN=1 IFLLED=2.8125 mA");
    assert_byte_text("bd6184", 0x15, 0xA4, 200, "LDO4VSEL=2.8 V LDO3VSEL=1.8 V");
    assert_byte_text("bd6184", 0x15, 0xA4, 6, "LDO4V");
    assert_byte_text("bd6184", 0x15, 0xA4, 0, "unset");
    assert_byte_text("bd6084", 0x04, 0xFF, 200, "");
    cr_assert_null(chip_find("bd6087"));
    cr_assert_null(regmap_field_named(chip_find("bd6184")->map, "ALCEN"));
}
