#include <stdlib.h>

/* LeakSanitizer's hook. Criterion's runner leaks some of its own timeouts, so only the processes
 * that run our tests are checked, and it gives those this variable. */
int __lsan_is_turned_off(void) { /* NOLINT(bugprone-reserved-identifier): the name is not ours */
    return getenv("BXFI_MAP") == NULL;
}
