/* Gives one input to every parser, in the form that libFuzzer calls. It aborts if one fails with
 * anything but a message about bad input; the sanitizers catch the rest. */
#ifndef ND_TESTS_FUZZ_HARNESS_H
#define ND_TESTS_FUZZ_HARNESS_H

#include <stddef.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* How many parsers took the last input for good. */
extern int fuzz_accepted_count;

#endif
