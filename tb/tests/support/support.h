/* Commands and files for tests. Trouble in here fails the test. Strings that these functions return
 * last until the test ends, and are not to be freed. */
#ifndef SUPPORT_H
#define SUPPORT_H

#include <stddef.h>

typedef struct {
    const char *command;
    int status; /* the exit status, or 128 + the signal */
    const char *out;
    const char *err;
} command_result;

/* Runs a shell command in the test's scratch folder, with no input. The built bdled-sim is first on
 * PATH, "$TOP" is the checkout and "$BUILT" is the build folder. */
__attribute__((format(printf, 1, 2))) command_result run_shell(const char *format, ...);

/* The absolute path of a file in the test's own folder, BUILD/scratch/SUITE/TEST. The folder is
 * emptied when the test first uses it, and is left for a look afterwards. An absolute `name` comes
 * back as it is. */
const char *scratch_path(const char *name);

/* These take a name as scratch_path does. Writing makes the folders on the way. */
void write_file(const char *name, const char *text);
const char *read_file(const char *name);

__attribute__((format(printf, 1, 2))) const char *formatted(const char *format, ...);

/* Without its newline. */
const char *last_line(const char *text);

/* Each shows all that it was given when it fails. */
void assert_status(command_result result, int status);
void assert_contains(const char *text, const char *part);
void assert_lacks(const char *text, const char *part);
void assert_text(const char *text, const char *expected);

#endif
