#include "checks/fuzz/capture.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    read_capture(data, size, &(capture_request){0});
    read_capture(data, size, &(capture_request){.scl = "tb.scl", .sda = "bus[1]", .rate_hz = 1e6});
    return 0;
}
