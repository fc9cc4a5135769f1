/* Purposes that only UNACCEPTED_AVOID puts out of reach. */
#ifndef TACTUS_GAME_AVOIDED_H
#define TACTUS_GAME_AVOIDED_H

#include "core/game/strategy.h"

/* Whether the strategy cannot reach its purpose, though a run with inputs that some states refuse
 * can. Only an exact tester knows. Where it has no rank, this solves a game on the product. */
bool strategy_is_avoided(Task *task, const Strategy *strategy);

#endif
