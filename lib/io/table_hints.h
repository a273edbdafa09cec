/* What the head of a table shows of its decimal mark. For table.c. */
#ifndef ND_IO_TABLE_HINTS_H
#define ND_IO_TABLE_HINTS_H

#include "io/table.h"

/* Fills `hints` from the text in the source's window. False if memory runs out. */
bool nd_table_gather_hints(nd_table_reader *table);

#endif
