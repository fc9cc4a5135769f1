/* The numbers and names of a tester's clocks. */
#ifndef TACTUS_TESTER_RENAME_H
#define TACTUS_TESTER_RENAME_H

#include "core/explore/automaton.h"

typedef struct {
    uint32_t first_made;     /* the clocks before it are the product's; the others, the tester's */
    const Strings *reserved; /* names that no made clock gets */
    /* Where a location lacks a clock of the product, a made one takes its place if that saves a
     * clock in all. */
    bool borrows;
} Naming;

/* The product's clocks that some location keeps close up in their order, which moves `first_made`.
 * The made ones are numbered after them anew in each location, so that locations which differ only
 * in those numbers come out the same. The result shares the location names of `from`. */
const Automaton *tester_rename_clocks(Task *task, const Automaton *from, Naming *naming);

#endif
