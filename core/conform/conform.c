#include "core/conform/conform.h"

#include <string.h>

#include "core/conform/interfaces.h"
#include "core/policy/markers.h"

/* The work between two looks at whether a step is exposed. */
enum { SLICE = 32 };

static bool has_reached(const Search *search, uint32_t location) {
    return search_first_node(search, location) != NO_INDEX;
}

static Conformance advance(const Comparison *comparison, Search *search, size_t work) {
    SearchStatus status = SEARCH_PAUSED;
    while (status == SEARCH_PAUSED && !has_reached(search, COMPARISON_EXPOSED) &&
           search->work < work)
        status = search_advance(search, search->work + SLICE);
    if (has_reached(search, COMPARISON_EXPOSED))
        return (Conformance){.kind = CONFORMANCE_REFUTED};
    if (has_reached(search, COMPARISON_INVALID) && status == SEARCH_FINISHED) {
        SearchNode node = search->nodes.items[search_first_node(search, COMPARISON_INVALID)];
        return (Conformance){
            .kind = CONFORMANCE_INVALID,
            .cause = comparison_fault(comparison, search->nodes.items[node.parent].location)};
    }
    if (status == SEARCH_FINISHED)
        return (Conformance){.kind = CONFORMANCE_PROVED};
    return (Conformance){.cause =
                             "The comparison with the specification passed its limit on work."};
}

static Trace *trace_to(Task *task, const Search *search, uint32_t end) {
    Path path = search_path(task, search, search_first_node(search, end));
    return witness_trace(task, search->space->automaton, path, &(Bound){BOUND_ZERO});
}

/* A coarse search proves as well as an exact one, and most paths that it finds are real. */
Conformance conformance_search(Task *task, const Comparison *comparison, size_t work,
                               Search **search) {
    Task *coarse = task_child(task);
    *search = search_new(coarse, comparison_space(comparison), SEARCH_COARSE);
    Conformance found = advance(comparison, *search, work);
    uint32_t end = found.kind == CONFORMANCE_REFUTED ? COMPARISON_EXPOSED : COMPARISON_INVALID;
    if (found.kind == CONFORMANCE_PROVED || found.kind == CONFORMANCE_UNDECIDED ||
        interner_count(&(*search)->constants.diagonals) == 0 || trace_to(coarse, *search, end))
        return found;
    task_delete(coarse);
    *search = search_new(task, comparison_space(comparison), SEARCH_SIMULATED);
    return advance(comparison, *search, work);
}

static Trace *trace_to_exposure(Task *task, const Search *search) {
    Trace *trace = trace_to(task, search, COMPARISON_EXPOSED);
    Step *last = trace ? &trace->steps.items[trace->steps.count - 1] : NULL;
    if (last && strcmp(last->action, MARKER_OVERDUE) == 0)
        last->action = NULL;
    return trace;
}

Conformance conformance_confirm(Task *task, const Search *search, const Oracle *oracle) {
    const Trace *trace = trace_to_exposure(task, search);
    if (!trace)
        return (Conformance){.cause = "A wrong step seems possible, but no trace whose times have "
                                      "nine decimal places shows it."};
    Task *scratch = task_child(task);
    Monitor *monitor = monitor_new(scratch, *oracle, 0, NULL);
    for (uint32_t at = 0; at < trace->steps.count; at++)
        monitor_step(monitor, trace->steps.items[at]);
    Judgement judgement = monitor_judgement(task, monitor);
    task_delete(scratch);
    if (judgement.verdict == VERDICT_FAIL)
        return (Conformance){.kind = CONFORMANCE_REFUTED, .trace = trace, .judgement = judgement};
    return (Conformance){
        .cause = task_format(task, "The model leaves the specification, but cannot be blamed. %s",
                             judgement.reason)};
}

Specification specification_as_program(Task *task, const SpecificationSource *source) {
    return specification_compile(task, specification_reading_as(task, source, UNACCEPTED_ASSUME));
}

static uint32_t steps_followed(Task *task, const Automaton *automaton, const Trace *trace) {
    Task *scratch = task_child(task);
    Estimate *estimate = estimate_new(scratch, automaton, 0);
    uint32_t at = 0;
    while (at < trace->steps.count && estimate_step(estimate, trace->steps.items[at]))
        at++;
    task_delete(scratch);
    return at;
}

typedef struct {
    Task *task;
    Specification model, specification;
    uint32_t tester_clocks;
    Conformance found;
} Deciding;

static void decide(void *context) {
    Deciding *deciding = context;
    Task *task = deciding->task;
    Reference reference =
        reference_new(task, deciding->specification, TIMELOCKS_BLAMED, deciding->tester_clocks);
    if (!reference.tester) {
        deciding->found.cause = reference_lack(task, &reference);
        return;
    }
    budget_enter(task_budget(task), "comparing");
    Comparison *comparison = comparison_new(task, implementation_of(deciding->model), ROLE_PROGRAM,
                                            observer_new(task, reference.tester, NO_MARGINS));
    Search *search = NULL;
    deciding->found = conformance_search(task, comparison, SIZE_MAX, &search);
    if (deciding->found.kind == CONFORMANCE_REFUTED)
        deciding->found = conformance_confirm(task, search, &reference.oracle);
    const Trace *trace = deciding->found.trace;
    if (trace && reference.allowed &&
        steps_followed(task, reference.allowed, trace) != trace->steps.count - 1)
        deciding->found = (Conformance){
            .cause = "The model leaves the specification where the system has a timelock, which "
                     "excuses a silence. The system alone has no exact tester to tell the rest."};
}

Conformance conformance_decide(Task *task, Specification model, Specification specification,
                               uint32_t tester_clocks) {
    conformance_check_interfaces(task, model.whole, specification.whole);
    Deciding deciding = {task_child_within(task, 0.9), model, specification,
                         .tester_clocks = tester_clocks};
    Failure failure;
    if (failure_catch(decide, &deciding, &failure))
        return deciding.found;
    if (failure.kind == FAILURE_MODEL || !task_owns_failure(deciding.task, &failure))
        failure_pass_on(&failure);
    const char *phase = atomic_load(&task_budget(deciding.task)->phase);
    task_delete(deciding.task);
    return (Conformance){
        .cause =
            failure.refuser
                ? task_format(task, "The %s limit ran out while %s.",
                              failure.kind == FAILURE_TIME ? "time" : "memory", phase)
                : task_format(task, "A limit was passed while %s: %s.", phase, failure.message)};
}
