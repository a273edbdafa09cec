/* The search over IGP metrics. */
#ifndef ND_TE_WEIGHTS_WEIGHTS_H
#define ND_TE_WEIGHTS_WEIGHTS_H

#include "te/tune/problem.h"

nd_tune_search nd_search_weights;

#endif
