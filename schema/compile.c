#include "schema/compile.h"

#include "schema/specification.h"

bool compile_sources(Task *task, const SpecificationSource *specification,
                     const PurposeSource *purpose, Diagnostics *diagnostics, Compiled *compiled) {
    *compiled = (Compiled){.specification = specification, .purpose = purpose};
    if (specification)
        compiled->model = model_compile(task, specification, purpose, MODEL_WHOLE, diagnostics);
    else if (purpose)
        purpose_check_alone(task, purpose, diagnostics);
    if (diagnostics->error_count == 0 && compiled->model && compiled->model->has_environment)
        compiled->system =
            model_compile(task, specification, NULL, MODEL_SYSTEM_ALONE, diagnostics);
    return compiled->model && diagnostics->error_count == 0;
}

bool compile_nodes(Task *task, const Node *specification, const Node *purpose, Compiled *compiled) {
    const SpecificationSource *source = read_specification(task, specification);
    return compile_sources(task, source, purpose ? read_purpose(task, purpose) : NULL,
                           specification->document->diagnostics, compiled);
}

bool compile_texts(Task *task, const char *specification, const char *purpose,
                   Diagnostics *diagnostics, Compiled *compiled) {
    Task *scratch = task_child(task);
    Node root;
    node_parse(scratch, bytes_of_string(specification), "/specification", diagnostics, &root);
    const SpecificationSource *source = read_specification(task, &root);
    const PurposeSource *purpose_source = NULL;
    if (purpose && node_parse(scratch, bytes_of_string(purpose), "/purpose", diagnostics, &root))
        purpose_source = read_purpose(task, &root);
    task_delete(scratch);
    return compile_sources(task, source, purpose_source, diagnostics, compiled);
}

static _Noreturn void raise_first_error(const Diagnostics *diagnostics) {
    failure_raise(FAILURE_INPUT, "%s: %s", diagnostics->errors.items[0].place.pointer,
                  diagnostic_sentence(diagnostics->task, &diagnostics->errors.items[0]));
}

Compiled compile_or_raise(Task *task, const char *specification, const char *purpose) {
    Diagnostics diagnostics = {.task = task};
    Compiled compiled;
    if (!compile_texts(task, specification, purpose, &diagnostics, &compiled))
        raise_first_error(&diagnostics);
    return compiled;
}

const SpecificationSource *read_or_raise(Task *task, const char *specification) {
    Diagnostics diagnostics = {.task = task};
    Node root;
    node_parse(task, bytes_of_string(specification), "/specification", &diagnostics, &root);
    const SpecificationSource *source = read_specification(task, &root);
    if (diagnostics.error_count > 0)
        raise_first_error(&diagnostics);
    return source;
}

const PurposeSource *check_purpose(Task *task, const Node *purpose) {
    Diagnostics *diagnostics = purpose->document->diagnostics;
    const PurposeSource *source = read_purpose(task, purpose);
    if (source)
        purpose_check_alone(task, source, diagnostics);
    return diagnostics->error_count == 0 ? source : NULL;
}
