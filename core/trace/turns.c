#include "core/trace/turns.h"

#include "core/base/random.h"

/* The steps without progress that end the first turn. */
enum { FIRST_SETBACKS = 3 };

typedef enum { AIM_BEST, AIM_FOCUS, AIM_RESTART } Aim;

struct Turns {
    Task *task;
    const Strategy *strategy;
    const Estimate *whole;
    Estimate *focus; /* what has become of the states that were drawn */
    Aim aim;
    Rank last, best; /* of the states followed, in this turn */
    uint32_t turn, setbacks;
    bool dawdles;
    Random random;
};

static void aim_at(Turns *turns, Aim aim, Rank rank) {
    turns->aim = aim;
    turns->last = turns->best = rank;
}

Turns *turns_new(Task *task, const Strategy *strategy, const Estimate *whole) {
    Turns *turns = NEW(task, Turns);
    *turns = (Turns){.task = task,
                     .strategy = strategy,
                     .whole = whole,
                     .focus = estimate_on(task, whole->walker)};
    aim_at(turns, AIM_BEST, guide_rank(whole, strategy->ranks));
    return turns;
}

/* Counts the ranked zones that hold states of the estimate, and focuses on the `wanted`-th. */
static uint64_t survey(Turns *turns, uint64_t wanted) {
    const Ranks *ranks = turns->strategy->ranks;
    WideFederation part = wide_federation_new(turns->task, 1);
    uint64_t count = 0;
    for (uint32_t at = 0; at < turns->whole->states.count; at++) {
        const Group *group = &turns->whole->states.groups.items[at];
        const uint32_t *first = ranks->first + group->spot.location;
        for (uint32_t i = first[0]; i < first[1]; i++) {
            guide_ranked_part(turns->whole, group, ranks->bounds + ranks->zones[i].zone, &part);
            if (part.count == 0 || count++ != wanted)
                continue;
            const WideBound *zone =
                wide_federation_zone(&part, (uint32_t)random_below(&turns->random, part.count));
            states_clear(&turns->focus->states, 1);
            states_add(&turns->focus->states, group->spot, zone, part.dim);
        }
    }
    wide_federation_free(&part);
    return count;
}

static bool can_restart(const Turns *turns) {
    Task *scratch = task_child(turns->task);
    bool can = guide_restart(scratch, turns->strategy, turns->whole) != NULL;
    task_delete(scratch);
    return can;
}

static void draw(Turns *turns) {
    turns->turn++;
    turns->setbacks = 0;
    turns->dawdles = random_below(&turns->random, 2);
    if (random_below(&turns->random, 3) == 0 && can_restart(turns)) {
        aim_at(turns, AIM_RESTART, RANK_NONE);
        return;
    }
    survey(turns, random_below(&turns->random, survey(turns, UINT64_MAX)));
    turns->focus->elapsed = turns->whole->elapsed;
    estimate_settle(turns->focus);
    aim_at(turns, AIM_FOCUS, guide_rank(turns->focus, turns->strategy->ranks));
}

/* Follows the step with the states that the turn is for, and returns their rank. */
static Rank follow(Turns *turns, Step step, uint32_t action, Rank whole_rank) {
    const Alphabet *alphabet = &turns->strategy->tester->alphabet;
    bool restarted = action != NO_ACTION && alphabet->actions.items[action].is_restart;
    if (turns->aim == AIM_FOCUS && estimate_step(turns->focus, step)) {
        Rank rank = guide_rank(turns->focus, turns->strategy->ranks);
        if (rank_exists(rank))
            return rank;
    }
    if (turns->aim == AIM_FOCUS || (turns->aim == AIM_RESTART && restarted))
        aim_at(turns, AIM_BEST, whole_rank);
    return whole_rank;
}

void turns_step(Turns *turns, Step step, Rank rank) {
    uint32_t action =
        step.action ? alphabet_find(&turns->strategy->tester->alphabet, step.action) : NO_ACTION;
    turns->random.state = random_next(&turns->random) ^ (uint64_t)step.delay;
    turns->random.state = random_next(&turns->random) ^ action;
    rank = follow(turns, step, action, rank);
    if (rank_below(rank, turns->best)) {
        turns->best = rank;
        turns->setbacks = 0;
    } else if (!rank_below(rank, turns->last)) {
        turns->setbacks++;
    }
    turns->last = rank;
    if (turns->setbacks >= FIRST_SETBACKS + turns->turn / 2)
        draw(turns);
}

const Move *turns_move(Task *task, const Turns *turns) {
    const Move *restart =
        turns->aim == AIM_RESTART ? guide_restart(task, turns->strategy, turns->whole) : NULL;
    if (restart)
        return restart;
    /* The model's largest constant is the scale on which hidden things happen. */
    Ticks scale = turns->whole->walker->widening.largest_ceiling + (Ticks)1;
    Ticks units = scale * (turns->turn + (Ticks)1);
    units = units < LIMIT_CLOCK_CONSTANT ? units : LIMIT_CLOCK_CONSTANT;
    Manner manner = {.patience = units * TICKS_PER_UNIT};
    Random random = turns->random;
    if (turns->dawdles)
        manner.lateness = (Ticks)random_below(&random, (uint64_t)manner.patience);
    return guide_move(task, turns->strategy, turns->aim == AIM_FOCUS ? turns->focus : turns->whole,
                      manner);
}
