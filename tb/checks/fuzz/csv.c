#include "checks/fuzz/capture.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    read_capture(data, size, &(capture_request){0});
    read_capture(data, size, &(capture_request){.scl = "Channel 0", .sda = "1", .rate_hz = 1e6});
    read_capture(data, size,
                 &(capture_request){.scl = "Data[0]",
                                    .sda = "Data[1]",
                                    .pins = {{BDLED_SIM_RESETB, "Data[2]"}},
                                    .pin_count = 1});
    read_capture(data, size, &(capture_request){.scl = "A", .sda = "B"});
    return 0;
}
