/* send BYTE...: one write to the chip on bus 0. */
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "check.h"

int main(int argc, char **argv) {
    unsigned char bytes[8];
    int count = argc - 1;
    require_simulator();
    CHECK(count <= (int)sizeof bytes);
    for (int i = 0; i < count; i++) {
        bytes[i] = (unsigned char)strtol(argv[i + 1], NULL, 0);
    }
    int bus = open("/dev/i2c-0", O_RDWR);
    CHECK(ioctl(bus, I2C_SLAVE, 0x76) == 0 && write(bus, bytes, (size_t)count) == count);
    return 0;
}
