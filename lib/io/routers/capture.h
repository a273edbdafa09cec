/* The lines of a terminal capture as they stood on the screen, and the taking of words from them.
 */
#ifndef ND_IO_ROUTERS_CAPTURE_H
#define ND_IO_ROUTERS_CAPTURE_H

#include <stdbool.h>

typedef struct {
    const char *text; /* without blanks around it; each run of them within it is one space */
    int indent;       /* the blanks that stood before it. A tab counts as 8 */
    const char
        *command;    /* if the line is a prompt: what was typed, which may be empty. Else NULL */
    bool is_shifted; /* a pager's question stood before it, and may have left blanks */
} nd_capture_line;

/* Cleans a line in place of escape codes, rubbed-out text, a pager's question and a logger's time
 * stamp. */
nd_capture_line nd_capture_clean(char *line);

/* Whether the text has the shape of the pattern. Letters match in either case. A space stands for
 * a space or none. %w is a word, which ends at a space, a comma, a bracket, or a colon that follows
 * it in the pattern; %n is a number, which may have an exponent or start with 0x; %* is any text;
 * %$ is the end. Text may be left over. */
enum { ND_CAPTURE_WORDS = 8, ND_CAPTURE_WORD_SIZE = 256 };
typedef struct {
    char words[ND_CAPTURE_WORDS][ND_CAPTURE_WORD_SIZE]; /* of each %w and %n in turn */
    double numbers[ND_CAPTURE_WORDS];                   /* at the same places, of each %n */
    const char *rest;
} nd_capture_match;

bool nd_capture_matches(const char *text, const char *pattern, nd_capture_match *match);

/* In b/s, from such as "10Gbps", "10000 kbits/sec" or "1.25e+09 (Bytes/sec)". NAN without a unit.
 */
double nd_capture_bandwidth(const char *text);

#endif
