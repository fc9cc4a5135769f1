/* Ranks promise little here: a guide counts the mutant's hidden steps as the tester's own, and
 * knows the tolerance only as margins. So every test is played, under the real tolerance, against
 * the mutant and against the original, and what it catches is what those plays show. */
#include "core/mutate/aim.h"

#include "core/mutate/guide.h"

static Recording play(Task *task, const Target *target, const Strategy *test, Simulator *program) {
    Task *scratch = task_child(task);
    Recording recording = recording_make(task, session_new(scratch, test, target->model->tolerance),
                                         program, recording_options(LIMIT_FAULT_TEST_STEPS));
    task_delete(scratch);
    return recording;
}

static bool fails(const Target *target, const Strategy *test, uint32_t habit) {
    Task *scratch = task_child(target->task);
    Verdict verdict = play(scratch, target, test, program_start(target->program, habit)).verdict;
    task_delete(scratch);
    return verdict == VERDICT_FAIL;
}

unsigned aim_kills_at_once(const Target *target, const Candidate *candidate, unsigned habits) {
    unsigned kills = 0;
    Task *scratch = task_child(target->task);
    for (uint32_t habit = 0; habit < HABITS; habit++) {
        const Trace *trace = habits >> habit & 1
                                 ? recording_replay(scratch, &candidate->recordings[habit],
                                                    program_start(target->program, habit), false)
                                 : NULL;
        if (trace && steps_to_fail(scratch, target->judge, trace))
            kills |= 1U << habit;
    }
    task_delete(scratch);
    return kills;
}

bool aim_try_out(const Target *target, Candidate *candidate) {
    for (uint32_t habit = 0; habit < HABITS; habit++) {
        candidate->recordings[habit] = play(candidate->task, target, candidate->strategy,
                                            program_start(target->original, habit));
        if (candidate->recordings[habit].verdict == VERDICT_FAIL)
            return false;
    }
    candidate->kills = aim_kills_at_once(target, candidate, ALL_HABITS);
    for (uint32_t habit = 0; habit < HABITS; habit++)
        if (!(candidate->kills >> habit & 1) && fails(target, candidate->strategy, habit))
            candidate->kills |= 1U << habit;
    return true;
}

FaultAim aim_of(Task *task, const Target *target, int32_t scale) {
    return (FaultAim){.fault = mutant_describe(task, target->fault.mutant, target->fault.size),
                      .specification = target->model->specification,
                      .scale = scale,
                      .patience = (uint32_t)target->model->patience + 1};
}

/* The search goes on a while, to find other routes and what the implementation can do on them. */
static bool make_guided(const Target *target, Compared compared, Strictness strictness,
                        Task *holder, Candidate *candidate) {
    search_advance(compared.search, 2 * compared.search->work + LIMIT_GUIDE_EXTRA_WORK);
    Task *task = task_child(holder);
    FaultAim aim = aim_of(task, target, target->model->observers[strictness]->scale);
    *candidate = (Candidate){
        .task = task, .strategy = guide_strategy(task, compared.comparison, compared.search, aim)};
    if (aim_try_out(target, candidate))
        return true;
    task_delete(task);
    candidate->task = NULL;
    return false;
}

/* Keeps the candidate that catches more, or the earlier. */
static void keep_better(Candidate *best, Candidate other) {
    bool is_better =
        !best->task || __builtin_popcount(other.kills) > __builtin_popcount(best->kills);
    task_delete(is_better ? best->task : other.task);
    *best = is_better ? other : *best;
}

FaultFate aim_by_ranks(const Target *target, Task *holder, Candidate *candidate) {
    const FaultModel *model = target->model;
    *candidate = (Candidate){0};
    Strictness strictness = model->tolerance > 0 ? OBSERVER_ROBUST : OBSERVER_EXACT;
    Compared exact =
        fault_compare(target->task, model, implementation_of(target->models), OBSERVER_EXACT);
    if (exact.found.kind != CONFORMANCE_REFUTED)
        return fault_fate_of(exact.found, FATE_CONFORMING);
    Conformance beyond = exact.found;
    for (; strictness < OBSERVER_COUNT && !candidate->kills; strictness++) {
        Compared compared =
            strictness == OBSERVER_EXACT
                ? exact
                : fault_compare(target->task, model, implementation_of(target->models), strictness);
        beyond = strictness == OBSERVER_BEYOND_TOLERANCE ? compared.found : beyond;
        Candidate other;
        if (compared.found.kind == CONFORMANCE_REFUTED &&
            make_guided(target, compared, strictness, holder, &other))
            keep_better(candidate, other);
    }
    if (candidate->kills || (candidate->task && beyond.kind == CONFORMANCE_REFUTED))
        return (FaultFate){.fate = FATE_AIMED_AT};
    task_delete(candidate->task);
    candidate->task = NULL;
    if (beyond.kind != CONFORMANCE_REFUTED)
        return fault_fate_of(beyond, FATE_WITHIN_TOLERANCE);
    return (FaultFate){.fate = FATE_UNDECIDED,
                       .cause = "The test that would show it fails the specification itself, which "
                                "`tactus check` may explain by a timelock."};
}
