#include "core/simulate/follower.h"

#include <stdlib.h>
#include <string.h>

#include "core/suite/execute.h"
#include "core/trace/estimate.h"

struct Follower {
    Task *task;
    Estimate *estimate;
    Ticks time;
    TimeScale scale;
    Outlook outlook;
    bool outlook_is_current;
};

Follower *follower_new(Task *task, const Model *model) {
    Follower *follower = NEW(task, Follower);
    *follower = (Follower){.task = task, .estimate = estimate_of_model(task, model, 0)};
    return follower;
}

Ticks follower_time(const Follower *follower) {
    return follower->time;
}

bool follower_step(Follower *follower, Ticks time, const char *action) {
    Step step = {time > follower->time ? time - follower->time : 0, action};
    if (step.delay == 0 && !action)
        return true;
    if (!estimate_step(follower->estimate, step))
        return false;
    follower->time += step.delay;
    follower->outlook_is_current = false;
    return true;
}

bool follower_can_wait(const Follower *follower, Ticks time) {
    return estimate_allows(follower->estimate, (Step){.delay = time - follower->time});
}

static void note_opening(void *context, uint32_t number, Window window) {
    Follower *follower = context;
    const Action *action = &estimate_automaton(follower->estimate)->alphabet.actions.items[number];
    Ticks room = TICKS_LONGEST - follower->time, last = window.last - window.last_excluded;
    Opening opening = {.action = action->name,
                       .first = follower->time + window.first + window.first_excluded,
                       .last = follower->time + (last < room ? last : room),
                       .first_is_open = window.first_excluded,
                       .last_is_open = window.last_excluded};
    Openings *openings =
        action->kind == ACTION_INPUT ? &follower->outlook.inputs : &follower->outlook.outputs;
    if (opening.first <= opening.last)
        VECTOR_PUSH(follower->task, *openings, opening);
}

static int compare_openings(const void *left, const void *right) {
    const Opening *first = left, *second = right;
    if (first->action != second->action)
        return strcmp(first->action, second->action);
    if (first->first != second->first)
        return first->first < second->first ? -1 : 1;
    return (first->last > second->last) - (first->last < second->last);
}

/* So that what a seed draws depends on the model, and not on the order of the estimate's zones. */
static void put_in_order(Openings *openings) {
    if (openings->count < 2)
        return;
    qsort(openings->items, openings->count, sizeof *openings->items, compare_openings);
    uint32_t kept = 1;
    for (uint32_t at = 1; at < openings->count; at++)
        if (compare_openings(&openings->items[kept - 1], &openings->items[at]) != 0)
            openings->items[kept++] = openings->items[at];
    openings->count = kept;
}

const Outlook *follower_outlook(Follower *follower) {
    Outlook *outlook = &follower->outlook;
    if (follower->outlook_is_current)
        return outlook;
    const Automaton *automaton = estimate_automaton(follower->estimate);
    Lookahead ahead = {0};
    /* Looking ahead unfolds the model, and may bring larger constants to light. */
    for (Ticks span = 0; span < time_scale_of(&follower->scale, automaton);) {
        span = time_scale_of(&follower->scale, automaton);
        outlook->inputs.count = outlook->outputs.count = 0;
        ahead = estimate_look_ahead(follower->estimate, span, note_opening, follower);
    }
    put_in_order(&outlook->inputs);
    put_in_order(&outlook->outputs);
    outlook->horizon = follower->time + ahead.horizon;
    outlook->deadline = ahead.silence == TICKS_NEVER
                            ? TICKS_NEVER
                            : follower->time + ahead.silence - ahead.silence_excluded;
    follower->outlook_is_current = true;
    return outlook;
}

/* Reservoir sampling, among the actions and within each. */
bool openings_draw(const Openings *openings, Ticks time, Random *random, Opening *opening) {
    const char *action = NULL;
    uint32_t actions = 0, of_action = 0;
    bool action_is_drawn = false;
    for (uint32_t at = 0; at < openings->count; at++) {
        const Opening *candidate = &openings->items[at];
        if (candidate->last < time)
            continue;
        if (candidate->action != action) {
            action = candidate->action;
            action_is_drawn = random_below(random, ++actions) == 0;
            of_action = 0;
        }
        if (action_is_drawn && random_below(random, ++of_action) == 0)
            *opening = *candidate;
    }
    if (actions > 0 && opening->first < time) {
        opening->first = time;
        opening->first_is_open = false;
    }
    return actions > 0;
}

uint32_t openings_actions(const Openings *openings) {
    uint32_t count = 0;
    for (uint32_t at = 0; at < openings->count; at++)
        count += at == 0 || openings->items[at].action != openings->items[at - 1].action;
    return count;
}
