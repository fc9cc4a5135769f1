#include "core/policy/avoiding.h"

#include "core/estimate/inputs.h"
#include "core/policy/chances.h"

static bool holds_a_tick(Span span) {
    return instant_ceiling(span.first) <= instant_floor(span.last);
}

static const Move *send_within(Task *task, const Move *move, Span window) {
    Move *cut = COPY_ARRAY(task, move, 1);
    cut->delay = window_earliest_in_unit(window);
    cut->latest = instant_ceiling(window.last);
    cut->latest_excluded = instant_is_between_ticks(window.last);
    return cut;
}

const Move *move_avoiding_refusals(Task *task, const Estimate *estimate, const Move *move) {
    if (!move || move->kind != MOVE_SEND ||
        estimate_automaton(estimate)->unaccepted_inputs != UNACCEPTED_AVOID)
        return move;
    Span wanted = {instant_at(move->delay), instant_at(move->latest) - move->latest_excluded};
    Spans allowed = estimate_allowed_delays(task, estimate, move->action, TICKS_NEVER);
    const Span *earlier = NULL;
    for (uint32_t at = 0; at < allowed.count; at++) {
        const Span *span = &allowed.items[at];
        if (holds_a_tick(span_intersect(*span, wanted)))
            return send_within(task, move, span_intersect(*span, wanted));
        if (holds_a_tick(*span) && span->first > wanted.first) {
            Move wait = {MOVE_WAIT, window_earliest_in_unit(*span), .latest = TICKS_NEVER};
            return COPY_ARRAY(task, &wait, 1);
        }
        earlier = holds_a_tick(*span) ? span : earlier;
    }
    return earlier ? send_within(task, move, *earlier) : NULL;
}
