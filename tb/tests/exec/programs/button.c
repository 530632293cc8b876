/* A daemon for BD6086, on the kernel's second GPIO ABI. It resets the chip, and then lights the
 * backlight at each interrupt. `button spin` never waits instead. */
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <stdint.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "check.h"

static int request(int chip, const char *name, uint64_t flags) {
    struct gpio_v2_line_info info = {0};
    for (uint32_t line = 0; strcmp(info.name, name) != 0; line++) {
        info = (struct gpio_v2_line_info){.offset = line};
        CHECK(ioctl(chip, GPIO_V2_GET_LINEINFO_IOCTL, &info) == 0);
    }
    struct gpio_v2_line_request wish = {
        .offsets = {info.offset}, .num_lines = 1, .config.flags = flags};
    return ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &wish) == 0 ? wish.fd : -1;
}

static void put(int bus, uint8_t reg, uint8_t value) {
    for (int tries = 0; write(bus, (uint8_t[]){reg, value}, 2) != 2; tries++) {
        printf("retry after %s\n", strerrorname_np(errno));
        CHECK(tries < 1);
    }
}

int main(int argc, char **argv) {
    require_simulator();
    while (argc > 1 && argv[1]) {
    }
    const int chip = open("/dev/gpiochip0", O_RDWR);
    const int bus = open("/dev/i2c-0", O_RDWR);
    const int resetb = request(chip, "resetb", GPIO_V2_LINE_FLAG_OUTPUT);
    FAILS(request(chip, "resetb", GPIO_V2_LINE_FLAG_INPUT), EBUSY);
    FAILS(request(chip, "intb", GPIO_V2_LINE_FLAG_OUTPUT), EPERM);
    FAILS(ioctl(STDIN_FILENO, GPIO_GET_CHIPINFO_IOCTL, &(struct gpiochip_info){0}), ENOTTY);
    const int intb =
        request(chip, "intb", GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_EDGE_FALLING);
    usleep(1000);
    CHECK(ioctl(resetb, GPIO_V2_LINE_SET_VALUES_IOCTL, &(struct gpio_v2_line_values){1, 1}) == 0);
    usleep(40000);
    CHECK(ioctl(bus, I2C_SLAVE, 0x76) == 0);
    put(bus, 0x07, 0x00);
    put(bus, 0x23, 0x01);
    puts("ready #1");
    for (struct gpio_v2_line_event event; read(intb, &event, sizeof event) == sizeof event;) {
        CHECK(event.id == GPIO_V2_LINE_EVENT_FALLING_EDGE);
        put(bus, 0x03, 49);
        put(bus, 0x02, 0x10);
        printf("key %u\n", event.seqno);
    }
    return 1;
}
