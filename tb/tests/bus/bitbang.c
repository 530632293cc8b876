#include "bitbang.h"

#include <stdlib.h>
#include <string.h>

bdled_sim *bus_board;
const controller plain = {
    .style = "plain",
    .recipes = {"d 5000", "c B 5000 C 5000 R", "c D 5000 C 5000 d 5000", "c d 5000 C 5000 D 5000"}};

static controller in_use;

void use_controller(const controller *which) {
    in_use = *which;
    bdled_sim_close(bus_board);
    cr_assert_eq(bdled_sim_open(&bus_board, "bd6085", &which->board), BDLED_SIM_OK);
}

bool follow_recipe(const char *recipe, bool bit) {
    bool read = false;
    for (char *at = (char *)recipe; *at; at += strspn(at, " ")) {
        if (*at >= '0' && *at <= '9') {
            bdled_sim_run(bus_board, strtoull(at, &at, 10));
            continue;
        }
        const char step = *at++;
        if (step == 'R') {
            read = bdled_sim_gpio_read(bus_board, BDLED_SIM_SDA);
        } else {
            bdled_sim_gpio_write(bus_board, strchr("Cc", step) ? BDLED_SIM_SCL : BDLED_SIM_SDA,
                                 step == 'B' ? bit : step < 'a');
        }
    }
    return read;
}

void send_part(unsigned part) {
    follow_recipe(in_use.recipes[part], true);
}

bool send_bit(bool bit) {
    return follow_recipe(in_use.recipes[BIT], bit);
}

bool send_byte(uint8_t byte) {
    for (int i = 7; i >= 0; i--) {
        send_bit(byte >> i & 1);
    }
    return !send_bit(true);
}

uint8_t receive_byte(bool acknowledge) {
    uint8_t byte = 0;
    for (int i = 0; i < 8; i++) {
        byte = (uint8_t)(byte << 1 | send_bit(true));
    }
    send_bit(!acknowledge);
    return byte;
}

bool write_and_read_back(void) {
    send_part(START);
    bool fine = send_byte(0xEC) && send_byte(0x05) && send_byte(0x5A);
    send_part(STOP);
    send_part(START);
    fine = send_byte(0xEC) && send_byte(0x05) && fine;
    send_part(RESTART);
    fine = send_byte(0xED) && receive_byte(false) == 0x5A && fine;
    send_part(STOP);
    return fine;
}

const char *broken_rules(void) {
    static char names[256];
    bdled_sim_run(bus_board, 1000000000);
    char *end = stpcpy(names, "");
    for (size_t i = 0; bdled_sim_violation_at(bus_board, i); i++) {
        end = stpcpy(stpcpy(end, bdled_sim_violation_at(bus_board, i)->rule), " ");
    }
    return names;
}

const char *message_of(const char *rule) {
    bdled_sim_run(bus_board, 1000);
    const bdled_sim_violation *it = NULL;
    for (size_t i = 0; (it = bdled_sim_violation_at(bus_board, i)); i++) {
        if (strcmp(it->rule, rule) == 0) {
            return it->message;
        }
    }
    return "";
}
