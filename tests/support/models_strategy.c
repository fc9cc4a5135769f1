#include "tests/support/models.h"

Strategy *models_strategy(Task *task, const char *specification, const char *purpose) {
    Compiled compiled = models_compile(task, specification, purpose);
    return strategy_synthesize(task, compiled_specification(&compiled), (SynthesisOptions){0});
}

Strategy *models_case_strategy(Task *task, const char *name) {
    Case found = models_case(task, name);
    return models_strategy(task, found.specification, found.purpose);
}
