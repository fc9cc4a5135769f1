#include "core/mutate/baseline.h"

#include "core/simulate/follower.h"

typedef struct {
    Random *random;
    Follower *whole, *system;
    Simulator *simulator;
} RandomTest;

typedef enum { GOING_ON, AT_AN_END, FAULT_FOUND } Progress;

static Ticks draw_between(Random *random, Ticks first, Ticks last) {
    return first + (Ticks)random_below(random, (uint64_t)(last - first) + 1);
}

static Move draw_move(RandomTest *test, const Outlook *outlook) {
    Ticks now = follower_time(test->whole);
    Opening opening;
    if (random_below(test->random, openings_actions(&outlook->inputs) + 1) > 0 &&
        openings_draw(&outlook->inputs, now, test->random, &opening))
        return (Move){.kind = MOVE_SEND,
                      .action = opening.action,
                      .delay = draw_between(test->random, opening.first, opening.last) - now};
    Ticks end = outlook->deadline < outlook->horizon - TICKS_PER_UNIT
                    ? outlook->deadline + TICKS_PER_UNIT
                    : outlook->horizon;
    return (Move){.kind = MOVE_WAIT, .delay = draw_between(test->random, now, end) - now};
}

static Progress take_step(RandomTest *test) {
    const Outlook *outlook = follower_outlook(test->whole);
    bool expects_output = outlook->outputs.count > 0, has_input = outlook->inputs.count > 0;
    Move move = draw_move(test, outlook);
    Implementation implementation = simulator_implementation(test->simulator);
    Step step;
    implementation.carry_out(implementation.context, &move, &step);
    Ticks time = simulator_time(test->simulator);
    bool system_follows = test->system && follower_step(test->system, time, step.action);
    if (follower_step(test->whole, time, step.action))
        return (expects_output || has_input) && time < TICKS_LONGEST ? GOING_ON : AT_AN_END;
    /* Silence in a timelock is the specification's fault. */
    return system_follows || (!step.action && !expects_output) ? AT_AN_END : FAULT_FOUND;
}

bool baseline_finds_fault(Task *task, Scopes specification, Scopes implementation, uint64_t seed,
                          uint64_t steps) {
    Random random = {seed};
    Progress progress = AT_AN_END;
    while (steps > 0 && progress != FAULT_FOUND) {
        Task *scratch = task_child(task);
        RandomTest test = {
            .random = &random,
            .whole = follower_new(scratch, specification.whole),
            .system = specification.system ? follower_new(scratch, specification.system) : NULL,
            .simulator = simulator_new(scratch, implementation, random_next(&random), 0)};
        for (progress = GOING_ON; steps > 0 && progress == GOING_ON; steps--)
            progress = take_step(&test);
        task_delete(scratch);
    }
    return progress == FAULT_FOUND;
}
