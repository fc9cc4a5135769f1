/* Marked testers: one tester of a specification that serves for many purposes, as long as each of
 * them is to take certain edges of the model.
 *
 * The caller gives some of the model's edges a mark. The tester then tells, for each of its own
 * edges and each wait, what has become of the marks since the action before. */
#ifndef TACTUS_TESTER_MARKED_H
#define TACTUS_TESTER_MARKED_H

#include "core/explore/automaton.h"

typedef struct {
    const uint32_t *of_part; /* below `count`, or NO_INDEX for none; parts may share one */
    uint32_t count;
} Marking;

typedef enum {
    MARK_UNMET,
    /* Some run with the trace has met the mark. The next step may rule that run out. */
    MARK_POSSIBLE,
    /* Each state that the trace leaves possible has a run that met the mark, so no later step can
     * undo it. Not all such cases are found. */
    MARK_CERTAIN,
} MarkEvidence;

/* During determinization, a tester's labels list these in the place of parts. An internal loop with
 * one is a probe: its guard holds once waiting has made that mark possible. */
static inline uint32_t mark_code(uint32_t mark, MarkEvidence evidence) {
    return 2 * mark + (evidence == MARK_CERTAIN);
}

typedef struct {
    const Automaton *tester; /* as any other, and accepting nowhere */
    /* The same with codes, and with the probes after the other edges of each location. */
    const Automaton *coded;
} MarkedTester;

/* Refers to `coded`. */
MarkedTester marked_tester_of(Task *task, const Automaton *coded);

/* Of the location's `nth` edge. A hidden step before its action counts only if it is certain. */
MarkEvidence marked_edge_evidence(const MarkedTester *marked, uint32_t location, uint32_t nth,
                                  uint32_t mark);

/* Appends the labels of `coded` whose guards hold where hidden steps since the location was entered
 * make the mark possible. */
void marked_location_probes(Task *task, const MarkedTester *marked, uint32_t location,
                            uint32_t mark, Indices *labels);

#endif
