#include "core/model/model.h"

#include "core/model/analysis/counters.h"
#include "core/model/analysis/ranges.h"
#include "core/model/analysis/relevance.h"
#include "core/model/analysis/unknowns.h"
#include "core/model/program/program.h"

static Model *model_keeping_all(Network *network) {
    uint32_t count = network->checker->inventory->cells.count;
    bool *relevant = NEW_ARRAY(network->checker->scratch, bool, count);
    for (uint32_t cell = 0; cell < count; cell++)
        relevant[cell] = true;
    return model_from_network(network, ranges_new(network), relevant);
}

static Model *compile_checked(Checker *checker, const SpecificationSource *specification,
                              const PurposeSource *purpose, NetworkChange change,
                              ModelScope scope) {
    const Diagnostics *diagnostics = checker->diagnostics;
    size_t errors = diagnostics->error_count;
    Network *network = network_build(checker, specification);
    network_connect(network, ranges_new(network));
    if (purpose)
        network_add_purpose(network, purpose);
    if (diagnostics->error_count != errors || !network_is_complete(network))
        return NULL;
    network_drop_unknowns(network);
    if (diagnostics->error_count != errors)
        return NULL;

    if (change.apply)
        change.apply(network, change.context);
    if (network->is_literal)
        return model_keeping_all(network);
    if (purpose && checker->uppaal_semantics)
        network_saturate_counters(network, ranges_new(network));
    Ranges *ranges = ranges_new(network);
    const bool *relevant = network_drop_irrelevant(network, ranges);
    if (network->source->environment.count)
        network_check_environment(network, ranges, relevant);
    if (diagnostics->error_count != errors)
        return NULL;
    if (scope == MODEL_SYSTEM_ALONE) {
        network_open_environment(network, ranges);
        ranges = ranges_new(network);
        relevant = network_drop_irrelevant(network, ranges);
    }
    return model_from_network(network, ranges, relevant);
}

static const Model *compile(Task *task, const SpecificationSource *specification,
                            const PurposeSource *purpose, NetworkChange change, ModelScope scope,
                            Diagnostics *diagnostics) {
    Task *scratch = task_child(task);
    Model *model = compile_checked(checker_new(task, scratch, diagnostics), specification, purpose,
                                   change, scope);
    task_delete(scratch);
    if (model && model->has_environment && model->unaccepted_inputs == UNACCEPTED_AVOID &&
        scope == MODEL_WHOLE) {
        model->system_alone =
            compile(task, specification, NULL, change, MODEL_SYSTEM_ALONE, diagnostics);
        return model->system_alone ? model : NULL;
    }
    return model;
}

const Model *model_compile(Task *task, const SpecificationSource *specification,
                           const PurposeSource *purpose, ModelScope scope,
                           Diagnostics *diagnostics) {
    return compile(task, specification, purpose, (NetworkChange){0}, scope, diagnostics);
}

const Model *model_compile_changed(Task *task, const SpecificationSource *specification,
                                   NetworkChange change, ModelScope scope,
                                   Diagnostics *diagnostics) {
    return compile(task, specification, NULL, change, scope, diagnostics);
}

static void make_literal(Network *network, const void *unused) {
    (void)unused;
    network->is_literal = true;
}

const Model *model_compile_literally(Task *task, const SpecificationSource *specification,
                                     Diagnostics *diagnostics) {
    /* Avoiding inputs changes no trace, and would need the system alone. */
    if (specification->unaccepted_inputs == UNACCEPTED_AVOID)
        specification = specification_reading_as(task, specification, UNACCEPTED_ASSUME);
    return model_compile_changed(task, specification, (NetworkChange){make_literal, NULL},
                                 MODEL_WHOLE, diagnostics);
}

Specification specification_compile(Task *task, const SpecificationSource *source) {
    Diagnostics diagnostics = {.task = task};
    Specification compiled = {.whole =
                                  model_compile(task, source, NULL, MODEL_WHOLE, &diagnostics)};
    if (compiled.whole && compiled.whole->has_environment)
        compiled.system = model_compile(task, source, NULL, MODEL_SYSTEM_ALONE, &diagnostics);
    if (diagnostics.error_count > 0)
        failure_raise(FAILURE_INPUT, "%s", diagnostic_sentence(task, &diagnostics.errors.items[0]));
    return compiled;
}
