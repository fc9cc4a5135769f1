/* Guides: the part of a comparison that a search has seen, as a game whose goal is to expose the
 * model. */
#ifndef TACTUS_MUTATE_GUIDE_H
#define TACTUS_MUTATE_GUIDE_H

#include "core/conform/conform.h"
#include "core/game/strategy.h"

/* The search has reached COMPARISON_EXPOSED. The strategy lives in `task`, and refers to neither.
 * It gets a copy of `aim`, with `elsewhere` filled in. */
Strategy *guide_strategy(Task *task, const Comparison *comparison, const Search *search,
                         FaultAim aim);

#endif
