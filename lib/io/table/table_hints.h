/* What the head of a table shows of its decimal mark and its gaps. For table.c. */
#ifndef ND_IO_TABLE_TABLE_HINTS_H
#define ND_IO_TABLE_TABLE_HINTS_H

#include "io/table/table.h"

/* Fills `hints` from the text in the source's window. False if memory runs out. */
bool nd_table_gather_hints(nd_table_reader *table);

/* The fewest spaces that part two cells; 0 if the rows are better cut otherwise, or not at all. */
int nd_table_find_gap(const char *text, double rows_otherwise_cut);

/* Lays bare a header that is written as a comment, or that has nothing over the first column. */
void nd_table_bare_header(char *text, int gap);

/* Puts a tab in each gap. A comment or a drawn rule becomes empty. */
void nd_table_mark_gaps(char *row, int gap);

#endif
