/* The Poisson distribution, for a whole count. Small probabilities keep their digits, at a cost
 * that does not grow with the mean. Defined in erlang_b.c, whose formula is the ratio of the first
 * two and is found by the same expansions. */
#ifndef ND_QUEUE_GROUPS_POISSON_H
#define ND_QUEUE_GROUPS_POISSON_H

double nd_poisson_term(double mean, double count);
double nd_poisson_at_most(double mean, double count);
double nd_poisson_above(double mean, double count);

#endif
