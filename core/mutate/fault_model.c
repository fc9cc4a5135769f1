/* A tolerance T blurs the time between two steps by 2T. So a test must send its inputs 2T inside
 * the specification's guards, and only a step that is more than 2T wrong can fail. A bound moves by
 * more than both margins together, which leaves room to ask between the two bounds. */
#include "core/mutate/fault_model.h"

#include "core/estimate/forecast.h"

/* The coarsest parts of a unit in which 2T rounds up by no more than a quarter. */
static Margins margins_for(Ticks tolerance) {
    static const int32_t scales[] = {1, 2, 5, 10, 20, 50, 100, 200, 500, LIMIT_GUIDE_SCALE};
    Margins margins = NO_MARGINS;
    for (size_t at = 0; at < COUNT_OF(scales); at++) {
        Ticks part = TICKS_PER_UNIT / scales[at], parts = (2 * tolerance + part - 1) / part;
        margins = (Margins){scales[at], (int32_t)parts, (int32_t)parts};
        if (2 * parts * part <= 5 * tolerance)
            break;
    }
    return margins;
}

const int32_t FAULT_SIZE_FACTORS[FAULT_SIZE_COUNT] = {1, 2, 4, 16};

int32_t fault_size(Ticks tolerance) {
    Margins margins = margins_for(ticks_min(tolerance, LIMIT_TOLERANCE * TICKS_PER_UNIT));
    return 2 * margins.output / margins.scale + 1;
}

typedef struct {
    Task *share, *task; /* of the budget, and within that, the one that holds the result */
    FaultModel *model;
    Specification specification;
    uint32_t tester_clocks;
} Preparing;

static void add_margins(void *context) {
    const Preparing *preparing = context;
    FaultModel *model = preparing->model;
    Margins margins = margins_for(model->tolerance);
    model->observers[OBSERVER_ROBUST] =
        observer_new(preparing->task, model->reference.tester, margins);
    margins.input = 0;
    model->observers[OBSERVER_BEYOND_TOLERANCE] =
        observer_new(preparing->task, model->reference.tester, margins);
}

static void prepare(void *context) {
    Preparing *preparing = context;
    FaultModel *model = preparing->model;
    preparing->task = task_child_limited(preparing->share, 0, LIMIT_REFERENCE_BYTES);
    model->reference = reference_new(preparing->task, preparing->specification, TIMELOCKS_EXCUSED,
                                     preparing->tester_clocks);
    if (!model->reference.tester)
        return;
    const Observer *exact = observer_new(preparing->task, model->reference.tester, NO_MARGINS);
    for (Strictness strictness = 0; strictness < OBSERVER_COUNT; strictness++)
        model->observers[strictness] = exact;
    /* Where the constants are too large for margins, tests are aimed without them. */
    if (model->tolerance > 0)
        failure_catch_inherent(add_margins, preparing, &(Failure){0});
}

static void find_reference(Task *task, FaultModel *model, Specification specification,
                           uint32_t tester_clocks) {
    Task *share = task_child_within(task, 0.5);
    Preparing preparing = {share, share, model, specification, tester_clocks};
    Failure failure;
    if (failure_catch(prepare, &preparing, &failure))
        return;
    if (failure.kind == FAILURE_MODEL ||
        (!task_owns_failure(share, &failure) && !task_owns_failure(preparing.task, &failure)))
        failure_pass_on(&failure);
    task_delete(share);
    model->reference = (Reference){
        .oracle.specification = specification,
        .inexact_reason = "It is too large to explore within the limits of time and memory."};
}

static int32_t time_scale(Task *task, const Oracle *oracle) {
    Task *scratch = task_child(task);
    Forecast forecast = {.task = scratch};
    const Automaton *automaton = oracle->product;
    if (!automaton) {
        const Estimate *start = estimate_of_model(scratch, oracle->specification.whole, 0);
        forecast_update(&forecast, start);
        automaton = estimate_automaton(start);
    }
    Ticks scale = time_scale_of(scratch, &forecast.constants, automaton);
    task_delete(scratch);
    return (int32_t)(scale / TICKS_PER_UNIT);
}

const FaultModel *fault_model_new(Task *task, const SpecificationSource *source, Ticks tolerance,
                                  uint32_t tester_clocks) {
    if (tolerance > LIMIT_TOLERANCE * TICKS_PER_UNIT)
        failure_raise(FAILURE_INPUT, "the tolerance must be from 0 to %d time units",
                      LIMIT_TOLERANCE);
    UnacceptedInputs reading = source->unaccepted_inputs;
    FaultModel *model = NEW(task, FaultModel);
    *model = (FaultModel){
        .specification = specification_compile(
            task, specification_defaulting_to(task, source, UNACCEPTED_AVOID)),
        .mutants = mutants_of(task, specification_reading_as(task, source, UNACCEPTED_ASSUME),
                              reading == UNACCEPTED_IGNORED),
        .tolerance = tolerance,
        .size = fault_size(tolerance)};
    model->work = LIMIT_FAULT_WORK / (model->mutants.list.count + 1);
    /* A correct program may ignore an input that `assume` allows, so tests keep to `avoid`. */
    find_reference(
        task, model,
        reading == UNACCEPTED_ASSUME
            ? specification_compile(task, specification_reading_as(task, source, UNACCEPTED_AVOID))
            : model->specification,
        tester_clocks);
    model->patience = time_scale(task, &model->reference.oracle) + model->size;
    return model;
}

Faults fault_model_faults(Task *task, const FaultModel *model) {
    Faults faults = {0};
    for (uint32_t at = 0; at < model->mutants.list.count; at++)
        VECTOR_PUSH(task, faults, (Fault){&model->mutants.list.items[at], model->size});
    return faults;
}

typedef struct {
    Task *task;
    const FaultModel *model;
    Fault fault;
    CompiledMutant mutant;
} Compiling;

static void compile_fault(void *context) {
    Compiling *compiling = context;
    compiling->mutant = mutant_compile(compiling->task, &compiling->model->mutants,
                                       compiling->fault.mutant, compiling->fault.size);
    /* A model whose initial state breaks an invariant has no run. */
    if (!compiling->mutant.why_invalid)
        unfolding_new(compiling->task, implementation_of(compiling->mutant.models));
}

const char *fault_compile(Task *task, const FaultModel *model, Fault fault,
                          Specification *compiled) {
    Compiling compiling = {task, model, .fault = fault};
    Failure failure;
    if (!failure_catch_inherent(compile_fault, &compiling, &failure))
        return task_string(task, failure.message);
    *compiled = compiling.mutant.models;
    return compiling.mutant.why_invalid;
}

typedef struct {
    Task *task;
    const FaultModel *model;
    const Model *program;
    const Observer *observer;
    Compared compared;
} Comparing;

static void compare(void *context) {
    Comparing *comparing = context;
    Comparison *comparison =
        comparison_new(comparing->task, comparing->program, ROLE_PROGRAM, comparing->observer);
    Search *search = NULL;
    Conformance found =
        conformance_search(comparing->task, comparison, comparing->model->work, &search);
    comparing->compared = (Compared){found, comparison, search};
}

Compared fault_compare(Task *task, const FaultModel *model, const Model *program,
                       Strictness strictness) {
    if (!model->reference.tester)
        return (Compared){.found.cause = reference_lack(task, &model->reference)};
    Comparing comparing = {task, model, program, .observer = model->observers[strictness]};
    Failure failure;
    if (failure_catch_inherent(compare, &comparing, &failure))
        return comparing.compared;
    return (Compared){.found = {.kind = failure.kind == FAILURE_MODEL ? CONFORMANCE_INVALID
                                                                      : CONFORMANCE_UNDECIDED,
                                .cause = task_string(task, failure.message)}};
}

FaultFate fault_fate_of(Conformance found, Fate proved) {
    Fate fate = found.kind == CONFORMANCE_REFUTED     ? FATE_AIMED_AT
                : found.kind == CONFORMANCE_PROVED    ? proved
                : found.kind == CONFORMANCE_UNDECIDED ? FATE_UNDECIDED
                                                      : FATE_INVALID;
    return (FaultFate){.fate = fate, .cause = found.cause};
}

FaultFate fault_classify(Task *task, const FaultModel *model, const Model *program) {
    Task *scratch = task_child(task);
    FaultFate fate = fault_fate_of(fault_compare(scratch, model, program, OBSERVER_EXACT).found,
                                   FATE_CONFORMING);
    if (fate.fate == FATE_AIMED_AT && model->tolerance > 0)
        fate =
            fault_fate_of(fault_compare(scratch, model, program, OBSERVER_BEYOND_TOLERANCE).found,
                          FATE_WITHIN_TOLERANCE);
    fate.cause = fate.cause ? task_string(task, fate.cause) : NULL;
    task_delete(scratch);
    return fate;
}

const char *fault_attempt(Task *parent, Task **task, void (*body)(void *context), void *context) {
    *task = task_child_limited(parent, 0, LIMIT_REFERENCE_BYTES / 4);
    Failure failure;
    bool is_done = failure_catch(body, context, &failure);
    bool is_own = is_done || task_owns_failure(*task, &failure);
    task_delete(*task);
    if (!is_own)
        failure_pass_on(&failure);
    return is_done ? NULL : task_format(parent, "Work on it was given up: %s.", failure.message);
}

static bool cannot_show(Fate fate) {
    return fate == FATE_CONFORMING || fate == FATE_WITHIN_TOLERANCE;
}

int32_t fault_larger_size(Task *task, const FaultModel *model, Fault fault, Fate fate) {
    if (!fault.mutant->is_sized || fault.size != model->size || !cannot_show(fate))
        return 0;
    for (size_t at = 1; at < FAULT_SIZE_COUNT && cannot_show(fate); at++) {
        Task *scratch = task_child(task);
        Specification larger;
        fault.size = FAULT_SIZE_FACTORS[at] * model->size;
        fate = fault_compile(scratch, model, fault, &larger)
                   ? FATE_INVALID
                   : fault_classify(scratch, model, implementation_of(larger)).fate;
        task_delete(scratch);
    }
    return fate == FATE_AIMED_AT ? fault.size : 0;
}
