/* What a shell may offer for the word that is being typed. data/netdim.bash asks for it as
 * `netdim __complete WORD...`. The two are installed together, so this is no public interface. */
#ifndef ND_COMMAND_OPTIONS_COMPLETION_H
#define ND_COMMAND_OPTIONS_COMPLETION_H

#include "base/error.h"

/* Whether the words that follow the program's name are such a request. */
bool nd_asks_to_complete(char *const *words);

/* An nd_writer for those words, of which the last is unfinished. It writes a line for each word
 * that could replace it, and then what else the shell should offer: "files", "folders" or
 * "nothing". */
nd_status nd_complete(const void *words, FILE *stream, nd_error *error);

#endif
