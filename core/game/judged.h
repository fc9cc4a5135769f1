/* What a strategy's traces are read and judged by. That is its product, except in a test for a
 * fault: there the product is only a guide, with marks and a reading of its own. */
#ifndef TACTUS_GAME_JUDGED_H
#define TACTUS_GAME_JUDGED_H

#include "core/game/strategy.h"

static inline const Alphabet *strategy_alphabet(const Strategy *strategy) {
    return strategy->aim ? &strategy->aim->specification.whole->alphabet
                         : &strategy->product->alphabet;
}

static inline Duration strategy_time_unit(const Strategy *strategy) {
    return strategy->aim ? strategy->aim->specification.whole->time_unit
                         : strategy->product->time_unit;
}

static inline UnacceptedInputs strategy_reading(const Strategy *strategy) {
    return strategy->aim ? strategy->aim->specification.whole->unaccepted_inputs
                         : strategy->product->unaccepted_inputs;
}

#endif
