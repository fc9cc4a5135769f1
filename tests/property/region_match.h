/* Matches: the strategy for a deterministic model, beside the reference's answers for it. */
#ifndef TACTUS_TESTS_REGION_MATCH_H
#define TACTUS_TESTS_REGION_MATCH_H

#include "tests/property/region_game.h"
#include "tests/property/trial.h"

typedef struct {
    Trial *trial;
    const RegionGame *game;
    const Strategy *strategy;
    int scale; /* of the strategy's constants against the reference's */
} Match;

Match match_new(Trial *trial, int scale);

/* States are on the reference's scale, and must be reachable. */
Session *match_session_at(Task *task, const Match *match, const Concrete *state);

/* Requires the right verdict, rank and move. `rank` is the state's, or that of an accepting one on
 * the way to it. */
void match_check(const Match *match, const Concrete *state, Rank rank, const TestStatus *status);

#endif
