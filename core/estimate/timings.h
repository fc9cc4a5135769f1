/* Timings: the true times of past steps, kept in the rows after the elapsed time. No edge sets
 * those rows, so they tell which runs share a timing. Scratch space stays in the result's task. */
#ifndef TACTUS_ESTIMATE_TIMINGS_H
#define TACTUS_ESTIMATE_TIMINGS_H

#include "core/estimate/successors.h"

/* Adds the zones of `from` to `to` with `added` more rows, which copy the first `added` rows. The
 * copy of row 0 records this moment, and the others these clock values. */
void timings_remember(States *to, const Group *from, uint32_t added);
/* Gives every zone one more row, which records this moment. */
void timings_remember_moment(States *states);

/* Adds what the zones say of the past, which is all of their rows after the clocks. */
void timings_add(WideFederation *timings, const WideFederation *zones);
/* Takes from `zones` the states of these timings. `successors` counts the work. */
void timings_remove(Successors *successors, const WideFederation *timings, WideFederation *zones);
/* Whether `timings` holds all of `rest`, which is used up. `successors` counts the work. */
bool timings_cover(Successors *successors, const WideFederation *timings, WideFederation *rest);

#endif
