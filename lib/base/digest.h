/* A fingerprint that tells whether inputs have changed (XXH3, 128 bits). It is no defence against
 * forgery. Zeroed, it is that of nothing. */
#ifndef ND_BASE_DIGEST_H
#define ND_BASE_DIGEST_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t halves[2];
} nd_digest;

/* Adds one piece. Where the pieces are cut counts too. */
void nd_digest_add(nd_digest *digest, const void *bytes, size_t size);
void nd_digest_add_text(nd_digest *digest, const char *text);

typedef struct {
    char text[33];
} nd_digest_hex;

nd_digest_hex nd_digest_show(const nd_digest *digest);

#endif
