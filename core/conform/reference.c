/* The tester of a whole specification does not tell whether the system or its environment forbids
 * a step. The system alone does, but left open it may have no end. So it is run beside the whole's
 * tester, which keeps it to the traces that matter, and that product is determinized in turn. */
#include "core/conform/reference.h"

#include "core/conform/comparison.h"
#include "core/tester/determinize.h"

/* The whole's tester forbids more, so where the system has none, what conforms to that conforms all
 * the same. */
static void narrow_to_system(Task *task, Reference *reference, uint32_t clocks) {
    Task *scratch = task_child(task);
    Specification specification = reference->oracle.specification;
    Comparison *comparison = comparison_new(
        scratch, specification.system ? specification.system : specification.whole,
        ROLE_SPECIFICATION, observer_new(scratch, reference->oracle.tester, NO_MARGINS));
    Product product = explore_space(task, scratch, comparison_space(comparison));
    if (specification.system || comparison_may_fall_silent(comparison)) {
        const Automaton *tester = tester_of_product(task, &product, clocks).tester;
        if (tester)
            reference->tester = tester;
        else
            reference->allowed = product.automaton;
    }
    task_delete(scratch);
}

Reference reference_new(Task *task, Specification specification, Timelocks timelocks,
                        uint32_t tester_clocks) {
    Task *scratch = task_child(task);
    budget_enter(task_budget(task), "exploring");
    int64_t start = clock_nanoseconds();
    Product product = explore_model(task, scratch, specification.whole);
    double exploring = (double)(clock_nanoseconds() - start) / 1e9;
    budget_enter(task_budget(task), "determinizing");
    Determinization whole = tester_of_product(task, &product, tester_clocks);
    task_delete(scratch);
    Reference reference = {.oracle = {.specification = specification,
                                      .product = product.automaton,
                                      .tester = whole.tester ? whole.tester : product.automaton,
                                      .exact = whole.tester != NULL},
                           .tester = whole.tester,
                           .inexact_reason = whole.reason,
                           .exploring = exploring};
    if (whole.tester && (specification.system || timelocks == TIMELOCKS_EXCUSED))
        narrow_to_system(task, &reference, tester_clocks);
    return reference;
}

const char *reference_lack(Task *task, const Reference *reference) {
    return task_format(task, "The specification has no exact tester. %s",
                       reference->inexact_reason);
}
