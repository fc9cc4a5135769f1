/* A mutant explains a trace if its state estimate follows it. It is read with `ignored`, since a
 * program ignores what it cannot take. The suite holds only the mutants' descriptions, so they are
 * derived again, and matched by those. */
#include "core/mutate/diagnosis.h"

#include "core/estimate/forecast.h"
#include "core/mutate/fault_model.h"

typedef struct {
    Task *task, *scratch; /* the scratch task lasts for one fault */
    const Mutants *mutants;
    Ticks tolerance;
    Diagnosis *diagnoses;
    uint32_t count;
    size_t work;

    Fault fault;
    const char *description;
    uint32_t goal;
    bool own_goals; /* whether this round is for the tests that aim at the fault, or the others */
} Diagnosing;

static bool has_output_from(const Alphabet *alphabet, const Trace *trace, uint32_t first) {
    for (uint32_t at = first; at < trace->steps.count; at++)
        if (alphabet_kind_of(alphabet, trace->steps.items[at].action) == ACTION_OUTPUT)
            return true;
    return false;
}

/* In a timelock a program falls silent for good. */
static bool can_give(Estimate *estimate, const Trace *trace) {
    for (uint32_t at = 0; at < trace->steps.count; at++) {
        Step step = trace->steps.items[at];
        if (!estimate_step(estimate, step))
            return !has_output_from(&estimate_automaton(estimate)->alphabet, trace, at) &&
                   estimate_safe_wait(estimate, step.delay) < step.delay;
    }
    return true;
}

static bool aims_at(const SuiteTest *test, uint32_t goal) {
    for (uint32_t at = 0; at < test->goals.count; at++)
        if (test->goals.items[at] == goal)
            return true;
    return false;
}

static void try_fault(void *context) {
    Diagnosing *diagnosing = context;
    const Estimate *start = NULL;
    for (uint32_t at = 0; at < diagnosing->count; at++) {
        Diagnosis *diagnosis = &diagnosing->diagnoses[at];
        if (aims_at(diagnosis->test, diagnosing->goal) != diagnosing->own_goals)
            continue;
        if (!start) {
            CompiledMutant mutant =
                mutant_compile(diagnosing->scratch, diagnosing->mutants, diagnosing->fault.mutant,
                               diagnosing->fault.size);
            if (mutant.why_invalid)
                return;
            start = estimate_of_model(diagnosing->scratch, implementation_of(mutant.models),
                                      diagnosing->tolerance);
        }
        size_t before = estimate_work(start);
        if (can_give(estimate_copy(diagnosing->scratch, start), diagnosis->trace))
            VECTOR_PUSH(diagnosing->task, diagnosis->faults,
                        task_string(diagnosing->task, diagnosing->description));
        diagnosing->work += estimate_work(start) - before;
    }
}

static void try_mutant(Diagnosing *diagnosing, const Suite *suite, const Interner *goals,
                       const Indices *numbers, const Mutant *mutant) {
    int32_t size = fault_size(suite->faults->tolerance);
    for (size_t at = 0; at < (mutant->is_sized ? FAULT_SIZE_COUNT : 1); at++) {
        diagnosing->scratch = task_child(diagnosing->task);
        diagnosing->fault = (Fault){mutant, FAULT_SIZE_FACTORS[at] * size};
        diagnosing->description =
            mutant_describe(diagnosing->scratch, mutant, diagnosing->fault.size);
        uint32_t known = interner_find_string(goals, diagnosing->description);
        diagnosing->goal = known == NO_INDEX ? NO_INDEX : numbers->items[known];
        if (known == NO_INDEX ? at == 0
                              : suite->faults->fates[diagnosing->goal].fate != FATE_CONFORMING)
            failure_catch_inherent(try_fault, diagnosing, &(Failure){0});
        task_delete(diagnosing->scratch);
    }
}

void diagnose(Task *task, const SpecificationSource *source, const Suite *suite, Ticks tolerance,
              Diagnosis *diagnoses, uint32_t count) {
    Task *scratch = task_child(task);
    Mutants mutants =
        mutants_of(scratch, specification_reading_as(scratch, source, UNACCEPTED_IGNORED),
                   source->unaccepted_inputs == UNACCEPTED_IGNORED);
    Interner goals = {0};
    Indices numbers = {0}; /* of the first goal with each description */
    for (uint32_t goal = 0; goal < suite->goals.count; goal++)
        if (interner_add_string(scratch, &goals, suite->goals.items[goal]) == numbers.count)
            VECTOR_PUSH(scratch, numbers, goal);
    Diagnosing diagnosing = {task, NULL, &mutants, tolerance, diagnoses, .count = count};
    for (int round = 0; round < 2; round++) {
        diagnosing.own_goals = round == 0;
        for (uint32_t at = 0; at < mutants.list.count && diagnosing.work < LIMIT_DIAGNOSIS_WORK;
             at++)
            try_mutant(&diagnosing, suite, &goals, &numbers, &mutants.list.items[at]);
    }
    task_delete(scratch);
}
