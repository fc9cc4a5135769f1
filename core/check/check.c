#include "core/check/survey.h"

CheckReport check_model(Task *task, const Model *model) {
    Task *scratch = task_child(task);
    Survey survey = {.task = task, .scratch = task_child(scratch), .model = model};
    budget_enter(task_budget(task), "exploring");
    survey.product = explore_model(scratch, scratch, model);
    budget_enter(task_budget(task), "checking");
    survey.space = space_of_automaton(scratch, survey.product.automaton);
    check_timelocks(&survey);
    check_zero_time_loops(&survey);
    check_dead_ends(&survey);
    check_restart(&survey);
    check_partial_inputs(&survey);
    check_unused(&survey);
    task_delete(scratch);
    return survey.report;
}
