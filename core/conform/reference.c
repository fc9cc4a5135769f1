/* The tester of a whole specification does not tell whether the system or its environment forbids
 * a step. The system alone does, but left open it may have no end. So it is run beside the whole's
 * tester, which keeps it to the traces that matter, and that product is determinized in turn. */
#include "core/conform/reference.h"

#include "core/conform/comparison.h"
#include "core/tester/determinize.h"

static Determinization tester_of(Task *task, const Product *product, uint32_t clocks) {
    if (product_is_deterministic(task, product))
        return (Determinization){.tester = product->automaton};
    return determinize(task, product, clocks ? clocks : LIMIT_TESTER_CLOCKS_DEFAULT);
}

/* NULL if that is no different from the whole's tester, or there is none. */
static const Automaton *tester_of_system(Task *task, const Oracle *oracle, uint32_t clocks) {
    Task *scratch = task_child(task);
    const Model *system = oracle->specification.system;
    Comparison *comparison =
        comparison_new(scratch, system ? system : oracle->specification.whole, ROLE_SPECIFICATION,
                       observer_new(scratch, oracle->tester, NO_MARGINS));
    Product product = explore_space(task, scratch, comparison_space(comparison));
    const Automaton *tester = NULL;
    if (system || comparison_may_fall_silent(comparison))
        tester = tester_of(task, &product, clocks).tester;
    task_delete(scratch);
    return tester;
}

Reference reference_new(Task *task, Specification specification, Timelocks timelocks,
                        uint32_t tester_clocks) {
    Task *scratch = task_child(task);
    budget_enter(task_budget(task), "exploring");
    Product product = explore_model(task, scratch, specification.whole);
    budget_enter(task_budget(task), "determinizing");
    Determinization whole = tester_of(task, &product, tester_clocks);
    task_delete(scratch);
    Reference reference = {.oracle = {.specification = specification,
                                      .product = product.automaton,
                                      .tester = whole.tester ? whole.tester : product.automaton,
                                      .exact = whole.tester != NULL},
                           .tester = whole.tester,
                           .inexact_reason = whole.reason};
    if (!whole.tester || (!specification.system && timelocks == TIMELOCKS_BLAMED))
        return reference;
    /* The whole's tester forbids more, so what conforms to it conforms all the same. */
    const Automaton *own = tester_of_system(task, &reference.oracle, tester_clocks);
    reference.tester = own ? own : whole.tester;
    return reference;
}

const char *reference_lack(Task *task, const Reference *reference) {
    return task_format(task, "The specification has no exact tester. %s",
                       reference->inexact_reason);
}
