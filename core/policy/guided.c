#include "core/policy/guided.h"

#include "core/policy/avoiding.h"
#include "core/policy/uniform.h"

/* The steps without progress that end the first turn. */
enum { FIRST_SETBACKS = 3 };

typedef enum { AIM_BEST, AIM_FOCUS, AIM_RESTART } Aim;

struct Guided {
    Task *task;
    const Strategy *strategy;
    const Estimate *whole;
    Estimate *focus; /* what has become of the states that were drawn */
    Aim aim;
    Rank last, best; /* of the states followed, in this turn */
    uint32_t turn, setbacks;
    Ticks scale; /* in time units */
    bool dawdles;
    Random random;
};

static void aim_at(Guided *guided, Aim aim, Rank rank) {
    guided->aim = aim;
    guided->last = guided->best = rank;
}

Guided *guided_new(Task *task, const Strategy *strategy, const Estimate *whole, Rank rank) {
    Guided *guided = NEW(task, Guided);
    /* The model's largest constant is the scale on which hidden things happen. */
    *guided = (Guided){.task = task,
                       .strategy = strategy,
                       .whole = whole,
                       .focus = estimate_like(task, whole),
                       .scale = estimate_largest_constant(whole) + (Ticks)1};
    aim_at(guided, AIM_BEST, rank);
    return guided;
}

void guided_start_over(Guided *guided, Rank rank) {
    guided->turn = guided->setbacks = 0;
    guided->dawdles = false;
    guided->random = (Random){0};
    aim_at(guided, AIM_BEST, rank);
}

/* Counts the ranked zones that hold states of the estimate, and focuses on the `wanted`-th. */
static uint64_t survey(Guided *guided, uint64_t wanted) {
    const Ranks *ranks = guided->strategy->ranks;
    WideFederation part = wide_federation_new(guided->task, 1);
    const States *states = estimate_states(guided->whole);
    uint64_t count = 0;
    for (uint32_t at = 0; at < states->count; at++) {
        const Group *group = &states->groups.items[at];
        const uint32_t *first = ranks->first + group->discrete.location;
        for (uint32_t i = first[0]; i < first[1]; i++) {
            estimate_ranked_part(guided->whole, group, ranks->bounds + ranks->zones[i].zone, &part);
            if (part.count == 0 || count++ != wanted)
                continue;
            const WideBound *zone =
                wide_federation_zone(&part, (uint32_t)random_below(&guided->random, part.count));
            estimate_narrow(guided->focus, guided->whole, group->discrete, zone, part.dim);
        }
    }
    wide_federation_free(&part);
    return count;
}

static const Move *restart_move(Task *task, const Guided *guided) {
    return move_avoiding_refusals(task, guided->whole,
                                  estimate_move_to_restart(task, guided->strategy, guided->whole));
}

static bool can_restart(const Guided *guided) {
    Task *scratch = task_child(guided->task);
    bool can = restart_move(scratch, guided) != NULL;
    task_delete(scratch);
    return can;
}

static void draw(Guided *guided) {
    guided->turn++;
    guided->setbacks = 0;
    guided->dawdles = random_below(&guided->random, 2);
    if (random_below(&guided->random, 3) == 0 && can_restart(guided)) {
        aim_at(guided, AIM_RESTART, RANK_NONE);
        return;
    }
    survey(guided, random_below(&guided->random, survey(guided, UINT64_MAX)));
    aim_at(guided, AIM_FOCUS, estimate_rank(guided->focus, guided->strategy->ranks));
}

static uint32_t action_of(const Guided *guided, Step step) {
    return step.action ? alphabet_find(&guided->strategy->tester->alphabet, step.action)
                       : NO_ACTION;
}

Rank guided_follow(Guided *guided, Step step, Rank whole_rank) {
    uint32_t action = action_of(guided, step);
    const Alphabet *alphabet = &guided->strategy->tester->alphabet;
    bool restarted = action != NO_ACTION && alphabet->actions.items[action].is_restart;
    if (guided->aim == AIM_FOCUS && estimate_step(guided->focus, step)) {
        Rank rank = estimate_rank(guided->focus, guided->strategy->ranks);
        if (rank_exists(rank))
            return rank;
    }
    if (guided->aim == AIM_FOCUS || (guided->aim == AIM_RESTART && restarted))
        aim_at(guided, AIM_BEST, whole_rank);
    return whole_rank;
}

void guided_weigh(Guided *guided, Step step, Rank rank) {
    guided->random.state = random_next(&guided->random) ^ (uint64_t)step.delay;
    guided->random.state = random_next(&guided->random) ^ action_of(guided, step);
    if (rank_below(rank, guided->best)) {
        guided->best = rank;
        guided->setbacks = 0;
    } else if (!rank_below(rank, guided->last)) {
        guided->setbacks++;
    }
    guided->last = rank;
    if (guided->setbacks >= FIRST_SETBACKS + guided->turn / 2)
        draw(guided);
}

void guided_step(Guided *guided, Step step, Rank rank) {
    guided_weigh(guided, step, guided_follow(guided, step, rank));
}

const Move *guided_move(Task *task, const Guided *guided) {
    const Move *restart = guided->aim == AIM_RESTART ? restart_move(task, guided) : NULL;
    if (restart)
        return restart;
    Ticks units = guided->scale * (guided->turn + (Ticks)1);
    units = units < LIMIT_CLOCK_CONSTANT ? units : LIMIT_CLOCK_CONSTANT;
    Pace pace = {.patience = units * TICKS_PER_UNIT};
    Random random = guided->random;
    if (guided->dawdles)
        pace.lateness = (Ticks)random_below(&random, (uint64_t)pace.patience);
    const Move *move = move_avoiding_refusals(
        task, guided->whole,
        estimate_move(task, guided->strategy,
                      guided->aim == AIM_FOCUS ? guided->focus : guided->whole, pace));
    if (move)
        return move;
    /* The ranks ask for an input that is not allowed here, and tell of no other way. */
    Move any = uniform_move(&(Forecast){.task = task}, guided->whole, &random);
    return COPY_ARRAY(task, &any, 1);
}
