#include "base/digest.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <xxhash.h>

void nd_digest_add(nd_digest *digest, const void *bytes, size_t size) {
    const XXH128_hash_t piece = XXH3_128bits(bytes, size);
    const uint64_t both[] = {digest->halves[0], digest->halves[1], piece.low64, piece.high64};
    const XXH128_hash_t whole = XXH3_128bits(both, sizeof both);
    *digest = (nd_digest){{whole.low64, whole.high64}};
}

void nd_digest_add_text(nd_digest *digest, const char *text) {
    nd_digest_add(digest, text, strlen(text));
}

nd_digest_hex nd_digest_show(const nd_digest *digest) {
    nd_digest_hex hex;
    snprintf(hex.text, sizeof hex.text, "%016" PRIx64 "%016" PRIx64, digest->halves[0],
             digest->halves[1]);
    return hex;
}
