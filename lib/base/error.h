/* Failing a call: a status to return, and one line for the user. */
#ifndef ND_BASE_ERROR_H
#define ND_BASE_ERROR_H

#include "netdim.h"

#define ND_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

void nd_error_set(nd_error *error, const char *format, ...) ND_PRINTF(2, 3);

/* Puts "PLACE: " before the message, as the failure passes a caller who knows where it was. */
void nd_error_place(nd_error *error, const char *format, ...) ND_PRINTF(2, 3);

/* Macros, so that static analysis sees the status that they give. */
#define ND_FAIL(error, ...) (nd_error_set(error, __VA_ARGS__), (nd_status)ND_BAD_INPUT)
#define ND_FAIL_SYSTEM(error, ...) (nd_error_set(error, __VA_ARGS__), (nd_status)ND_SYSTEM_FAILURE)
#define ND_OUT_OF_MEMORY(error) ND_FAIL_SYSTEM(error, "out of memory")

/* Returns a failure to the caller. For functions that hold nothing that they must release. */
#define ND_TRY(call)                                                                               \
    do {                                                                                           \
        const nd_status tried_ = (call);                                                           \
        if (tried_ != ND_OK) {                                                                     \
            return tried_;                                                                         \
        }                                                                                          \
    } while (0)

/* For a step that can fail only for want of memory, such as a push or taking from a pool. */
#define ND_MEMORY_STATUS(has_room, error) ((has_room) ? (nd_status)ND_OK : ND_OUT_OF_MEMORY(error))
#define ND_TRY_MEMORY(has_room, error) ND_TRY(ND_MEMORY_STATUS(has_room, error))

#endif
