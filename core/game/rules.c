/* A rule says for a whole zone what a session would do in each of its states.
 *
 * Rank by rank, the states that no lower rank holds are split by what waiting meets first: a lower
 * rank, or an input that leads to one. Those that meet neither await an output, and are split by
 * which outputs would lower their rank. */
#include "core/game/rules.h"

#include <stdlib.h>

#include "core/explore/edge.h"

typedef struct {
    Task *task, *scratch;
    const Automaton *automaton;
    const Ranks *ranks;
    uint32_t location;
    const Shape *shape;
    Rank rank;
    Rules rules;
} Author;

/* States of the location in which one action lowers the rank. */
typedef struct {
    uint32_t action; /* NO_ACTION for time alone, or a hidden step */
    Rank rank;
    Federation states;
} Target;

typedef VECTOR(Target) Targets;

static Federation no_states(const Author *author) {
    return federation_new(author->scratch, author->shape->clocks.count);
}

static Federation copy_of(const Author *author, const Federation *states) {
    Federation copy = no_states(author);
    federation_copy(&copy, states);
    return copy;
}

static void take_past(const Author *author, Federation *states) {
    if (!author->shape->urgent)
        federation_down(states);
}

/* Merging may leave zones that overlap, so each is cut by those before it. */
static void add_rules(Author *author, Federation *states, Rule rule) {
    ClockSet clocks = author->shape->clocks;
    federation_merge(states);
    rule.rank = author->rank;
    for (uint32_t at = 0; at < states->count; at++) {
        Federation own = no_states(author);
        federation_push(&own, federation_zone(states, at));
        for (uint32_t before = 0; before < at; before++)
            federation_subtract_zone(&own, federation_zone(states, before));
        Condition zones = federation_condition(author->task, &own, clocks);
        for (uint32_t i = 0; i < zones.count; i++) {
            rule.zone = zones.items[i];
            VECTOR_PUSH(author->task, author->rules, rule);
        }
    }
}

static void add_edge_targets(const Author *author, Edge edge, Targets *targets) {
    const Ranks *ranks = author->ranks;
    const Label *label = automaton_label(author->automaton, edge);
    ClockSet clocks = author->shape->clocks;
    ClockSet next_clocks = automaton_shape(author->automaton, edge.target)->clocks;
    ActionKind kind = automaton_edge_kind(author->automaton, edge);
    if (kind == ACTION_OTHER_VALUES)
        return;
    for (uint32_t at = ranks->first[edge.target];
         at < ranks->first[edge.target + 1] && rank_below(ranks->zones[at].rank, author->rank);
         at++) {
        Federation goal = federation_new(author->scratch, next_clocks.count);
        federation_push(&goal, ranks->bounds + ranks->zones[at].zone);
        Target target = {
            kind == ACTION_INTERNAL ? NO_ACTION : label->action, ranks->zones[at].rank,
            federation_of_condition(author->scratch, clocks, author->shape->invariant)};
        edge_predecessors(author->automaton, author->location, edge, &goal, &target.states);
        if (target.states.count > 0)
            VECTOR_PUSH(author->scratch, *targets, target);
        task_check(author->scratch);
    }
}

/* The order in which sessions break ties. */
static int compare_targets(const void *left_target, const void *right_target) {
    const Target *left = left_target, *right = right_target;
    if (left->action == NO_ACTION || right->action == NO_ACTION)
        return (right->action == NO_ACTION) - (left->action == NO_ACTION);
    int by_rank = rank_below(right->rank, left->rank) - rank_below(left->rank, right->rank);
    return by_rank ? by_rank : (left->action > right->action) - (left->action < right->action);
}

static Federation *states_of_action(const Author *author, Targets *targets, uint32_t action) {
    for (uint32_t at = 0; at < targets->count; at++)
        if (targets->items[at].action == action)
            return &targets->items[at].states;
    VECTOR_PUSH(author->scratch, *targets, (Target){action, RANK_NONE, no_states(author)});
    return &targets->items[targets->count - 1].states;
}

/* One target for each action. Those of `moves` are disjoint, and make up `all_moves`. */
typedef struct {
    Targets moves, outputs;
    Federation all_moves;
} Choices;

static Choices find_choices(const Author *author, const Federation *lower) {
    Targets targets = {0};
    VECTOR_PUSH(author->scratch, targets, (Target){NO_ACTION, RANK_NONE, copy_of(author, lower)});
    Edges edges = automaton_edges(author->automaton, author->location);
    for (uint32_t at = 0; at < edges.count; at++)
        add_edge_targets(author, edges.items[at], &targets);
    qsort(targets.items, targets.count, sizeof(Target), compare_targets);
    Choices choices = {.all_moves = no_states(author)};
    for (uint32_t at = 0; at < targets.count; at++) {
        Target *target = &targets.items[at];
        bool is_output =
            alphabet_kind(&author->automaton->alphabet, target->action) == ACTION_OUTPUT;
        if (!is_output) {
            federation_subtract(&target->states, &choices.all_moves);
            federation_unite(&choices.all_moves, &target->states);
        }
        federation_unite(
            states_of_action(author, is_output ? &choices.outputs : &choices.moves, target->action),
            &target->states);
    }
    return choices;
}

/* The states whose ray meets `goal` before any of `others`, which is disjoint from it. */
static Federation meeting_first(const Author *author, const Federation *goal,
                                const Federation *others) {
    Federation first = no_states(author);
    for (uint32_t at = 0; at < goal->count; at++) {
        Federation past = no_states(author);
        federation_push(&past, federation_zone(goal, at));
        take_past(author, &past);
        Federation diverted = copy_of(author, others);
        federation_intersect(&diverted, &past);
        take_past(author, &diverted);
        federation_subtract(&past, &diverted);
        federation_unite(&first, &past);
    }
    return first;
}

static const char *action_name(const Author *author, uint32_t action) {
    return action == NO_ACTION ? NULL : author->automaton->alphabet.actions.items[action].name;
}

/* Takes from `own` the states that the target's move serves. */
static void add_move_rules(Author *author, Federation *own, const Target *target,
                           const Federation *all_moves) {
    Federation others = copy_of(author, all_moves);
    federation_subtract(&others, &target->states);
    Federation served = meeting_first(author, &target->states, &others);
    federation_intersect(&served, own);
    federation_subtract(own, &served);
    Rule rule = {.kind = RULE_SEND, .action = action_name(author, target->action)};
    if (rule.action) {
        Federation at_once = copy_of(author, &served);
        federation_intersect(&at_once, &target->states);
        add_rules(author, &at_once, rule);
        federation_subtract(&served, &target->states);
    }
    if (served.count == 0)
        return;
    Federation until = copy_of(author, &served);
    federation_up(&until);
    federation_intersect(&until, &target->states);
    federation_merge(&until);
    rule.kind = rule.action ? RULE_DELAY : RULE_WAIT;
    rule.until = federation_condition(author->task, &until, author->shape->clocks);
    add_rules(author, &served, rule);
}

/* States that expect the same outputs. */
typedef struct {
    Federation states;
    Strings expect;
} Audience;

static int compare_actions(const void *left_target, const void *right_target) {
    const Target *left = left_target, *right = right_target;
    return (left->action > right->action) - (left->action < right->action);
}

static void add_await_rules(Author *author, const Federation *own, Targets outputs) {
    VECTOR(Audience) audiences = {0};
    VECTOR_PUSH(author->scratch, audiences, (Audience){.states = *own});
    if (outputs.count > 0)
        qsort(outputs.items, outputs.count, sizeof(Target), compare_actions);
    for (uint32_t at = 0; at < outputs.count; at++) {
        Federation *hopeful = &outputs.items[at].states;
        take_past(author, hopeful);
        for (uint32_t i = audiences.count; i-- > 0; task_check(author->scratch)) {
            Audience *old = &audiences.items[i], part = {.states = copy_of(author, &old->states)};
            federation_intersect(&part.states, hopeful);
            if (part.states.count == 0)
                continue;
            federation_subtract(&old->states, hopeful);
            for (uint32_t k = 0; k < old->expect.count; k++)
                VECTOR_PUSH(author->scratch, part.expect, old->expect.items[k]);
            VECTOR_PUSH(author->scratch, part.expect,
                        action_name(author, outputs.items[at].action));
            if (old->states.count == 0)
                *old = part;
            else
                VECTOR_PUSH(author->scratch, audiences, part);
        }
    }
    for (uint32_t at = 0; at < audiences.count; at++) {
        Rule rule = {.kind = RULE_AWAIT};
        for (uint32_t i = 0; i < audiences.items[at].expect.count; i++)
            VECTOR_PUSH(author->task, rule.expect, audiences.items[at].expect.items[i]);
        add_rules(author, &audiences.items[at].states, rule);
    }
}

static void add_rank_rules(Author *author, Federation *own, const Federation *lower) {
    if (author->rank.losses == 0 && author->rank.steps == 0) {
        add_rules(author, own, (Rule){.kind = RULE_GOAL});
        return;
    }
    Choices choices = find_choices(author, lower);
    for (uint32_t at = 0; at < choices.moves.count && own->count > 0; at++)
        add_move_rules(author, own, &choices.moves.items[at], &choices.all_moves);
    add_await_rules(author, own, choices.outputs);
}

Rules rules_of_location(Task *task, const Strategy *strategy, uint32_t location) {
    const Ranks *ranks = strategy->ranks;
    Author author = {.task = task,
                     .automaton = strategy->tester,
                     .ranks = ranks,
                     .location = location,
                     .shape = automaton_shape(strategy->tester, location)};
    Federation lower = federation_new(task_child(task), author.shape->clocks.count);
    for (uint32_t at = ranks->first[location], end = ranks->first[location + 1]; at < end;) {
        author.scratch = task_child(lower.task);
        author.rank = ranks->zones[at].rank;
        Federation level = no_states(&author);
        for (; at < end && !rank_below(author.rank, ranks->zones[at].rank); at++)
            federation_add(&level, ranks->bounds + ranks->zones[at].zone);
        Federation own = copy_of(&author, &level);
        federation_subtract(&own, &lower);
        add_rank_rules(&author, &own, &lower);
        federation_unite(&lower, &level);
        federation_merge(&lower);
        task_delete(author.scratch);
    }
    task_delete(lower.task);
    return author.rules;
}
