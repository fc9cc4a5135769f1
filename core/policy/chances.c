#include "core/policy/chances.h"

void chances_add(Chances *chances, Chance chance) {
    if (!span_is_empty(chance.span))
        VECTOR_PUSH(chances->task, chances->list, chance);
}

void chances_free(Chances *chances) {
    VECTOR_FREE(chances->task, chances->list);
    VECTOR_FREE(chances->task, chances->spans);
}

bool chance_precedes(const Chance *left, const Chance *right) {
    if (left->span.first != right->span.first)
        return left->span.first < right->span.first;
    if (left->action == NO_ACTION || right->action == NO_ACTION)
        return right->action != NO_ACTION;
    if (rank_below(left->rank, right->rank) || rank_below(right->rank, left->rank))
        return rank_below(left->rank, right->rank);
    return left->action < right->action;
}

bool chance_is_output(const Chances *chances, const Chance *chance) {
    return alphabet_kind(chances->alphabet, chance->action) == ACTION_OUTPUT;
}

const Chance *chances_first(const Chances *chances) {
    const Chance *first = NULL;
    for (uint32_t at = 0; at < chances->list.count; at++) {
        const Chance *chance = &chances->list.items[at];
        if (!chance_is_output(chances, chance) && (!first || chance_precedes(chance, first)))
            first = chance;
    }
    return first;
}

Span chances_of_outputs(const Chances *chances) {
    Span all = {INSTANT_NEVER, -1};
    for (uint32_t at = 0; at < chances->list.count; at++) {
        const Chance *chance = &chances->list.items[at];
        if (chance_is_output(chances, chance))
            all = (Span){instant_min(all.first, chance->span.first),
                         instant_max(all.last, chance->span.last)};
    }
    return all;
}

Spans *chances_of_action(Chances *chances, uint32_t action) {
    chances->spans.count = 0;
    for (uint32_t at = 0; at < chances->list.count; at++)
        if (chances->list.items[at].action == action)
            spans_add(chances->task, &chances->spans, chances->list.items[at].span);
    return &chances->spans;
}

Ticks window_earliest(Span window, Ticks whole) {
    Ticks first = instant_ceiling(window.first), last = instant_floor(window.last);
    last = whole - 1 < last ? whole - 1 : last;
    return window.first & 1 && first < last ? ticks_shortest_between(first, last) : first;
}

Ticks window_earliest_in_unit(Span window) {
    Ticks first = instant_ceiling(window.first);
    return window_earliest(window, first - first % TICKS_PER_UNIT + TICKS_PER_UNIT);
}

/* The least output from `least` on that has a chance up to `until`, or NO_ACTION. */
static uint32_t next_expected(const Chances *chances, uint32_t least, Instant until) {
    uint32_t next = NO_ACTION;
    for (uint32_t at = 0; at < chances->list.count; at++) {
        const Chance *chance = &chances->list.items[at];
        if (chance->action >= least && chance->action < next && chance->span.first <= until &&
            chance_is_output(chances, chance))
            next = chance->action;
    }
    return next;
}

Move *chances_await(Task *task, const Chances *chances, Ticks delay, Instant until) {
    Move *move = NEW(task, Move);
    *move = (Move){.kind = MOVE_WAIT, .delay = delay, .latest = TICKS_NEVER};
    for (uint32_t action = next_expected(chances, 0, until); action != NO_ACTION;
         action = next_expected(chances, action + 1, until)) {
        VECTOR_PUSH(task, move->expect, chances->alphabet->actions.items[action].name);
        task_check(task);
    }
    return move;
}

Move *chances_take(Task *task, const Chances *chances, Chance chance, Ticks delay, Instant blur) {
    if (chance.action == NO_ACTION || instant_at(delay) > chance.span.last)
        return chances_await(task, chances, delay, instant_at(delay) + blur);
    Move *move = NEW(task, Move);
    *move = (Move){.kind = MOVE_SEND,
                   .delay = delay,
                   .action = chances->alphabet->actions.items[chance.action].name,
                   .latest = instant_ceiling(chance.span.last),
                   .latest_excluded = instant_is_between_ticks(chance.span.last)};
    return move;
}
