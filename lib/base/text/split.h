/* Taking a list such as "link, node" apart. */
#ifndef ND_BASE_TEXT_SPLIT_H
#define ND_BASE_TEXT_SPLIT_H

/* Cuts the next part off `rest`, in place and without the spaces round it. NULL after the last. */
char *nd_next_part(char **rest, const char *separators);

#endif
