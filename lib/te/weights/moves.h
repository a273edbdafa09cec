/* The moves of the search. Each keeps to what may change, to twins, and to the most changes. */
#ifndef ND_TE_WEIGHTS_MOVES_H
#define ND_TE_WEIGHTS_MOVES_H

#include "te/weights/chain.h"

/* Fills an empty move, which may stay so, and gives the view that it is aimed at. */
int nd_propose_move(nd_chain *chain, nd_move *move);

/* Adds to a move the given metric of an arc, and of its twin. */
void nd_move_restore(const nd_chain *chain, int arc, nd_move *move);

#endif
