/* Agents whose queue cannot grow without end, because callers hang up or the lines run out: the
 * M/M/m/n+M queue, at any load. Times are in mean holding times. */
#ifndef ND_QUEUE_GROUPS_CENTRE_H
#define ND_QUEUE_GROUPS_CENTRE_H

typedef struct {
    double load_erlangs; /* above 0 */
    double servers;      /* above 0 unless callers hang up; whole if the places are finite */
    double places;       /* to wait in; may be INFINITY if callers hang up */
    double impatience;   /* holding time over mean patience; 0 if nobody hangs up */
    double within;       /* the wait that the service level allows */
} nd_centre;

/* Shares and means are over the calls that find a line. */
typedef struct {
    double blocking; /* of all calls */
    double carried_erlangs;
    double waiting;
    double mean_wait; /* until the answer, or until hanging up */
    double abandonment;
    double service_level; /* answered in time */
} nd_centre_figures;

/* With unlimited places (Erlang A) the cost is flat; else it grows with the places. */
nd_centre_figures nd_centre_solve(nd_centre centre);

#endif
