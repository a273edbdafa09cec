/* The pieces of which dates and lengths of time are spelled. */
#ifndef ND_IO_TIME_SCAN_H
#define ND_IO_TIME_SCAN_H

int nd_letters_at(const char *text);

/* Passes spaces, the no-break ones too, which some programs put before AM. */
const char *nd_skip_spaces(const char *text);

/* The place of the word that `text` spells, in full or by its first three letters or more; else
 * ND_NONE. */
int nd_find_word(const char *const *words, int count, const char *text, int length);

#endif
