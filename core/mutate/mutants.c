/* The generators in faults/ offer mutations of one network, which is then thrown away. The most
 * likely ones are kept, and each is applied to a fresh network when its mutant is compiled. */
#include "core/mutate/mutants.h"

#include "core/base/limits.h"
#include "core/model/analysis/unknowns.h"
#include "core/mutate/faults/mutator.h"
#include "core/mutate/faults/wording.h"

const char *mutation_name(MutationKind kind) {
    static const char *const names[MUTATION_KIND_COUNT] = {
        [MUTATION_BOUND_MOVED] = "bound moved",
        [MUTATION_TIMER_MOVED] = "timer moved",
        [MUTATION_DEADLINE_DROPPED] = "deadline dropped",
        [MUTATION_OUTPUT_CHANGED] = "output changed",
        [MUTATION_OUTPUT_DROPPED] = "output dropped",
        [MUTATION_EDGE_MISSING] = "edge missing",
        [MUTATION_SOURCE_CHANGED] = "source changed",
        [MUTATION_TARGET_CHANGED] = "target changed",
        [MUTATION_RESET_LOST] = "reset lost",
        [MUTATION_RESET_ADDED] = "reset added",
        [MUTATION_CONSTANT_CHANGED] = "constant changed",
        [MUTATION_COMPARISON_CHANGED] = "comparison changed",
        [MUTATION_UPDATE_CHANGED] = "update changed",
        [MUTATION_VALUE_IGNORED] = "value ignored",
        [MUTATION_VALUE_WRONG] = "value wrong",
        [MUTATION_INPUT_NOT_IGNORED] = "input not ignored",
    };
    return names[kind];
}

static const Mutation *keep_mutation(Task *task, const Mutation *offered) {
    Mutation *kept = COPY_ARRAY(task, offered, 1);
    kept->description = task_string(task, offered->description);
    kept->parts.items = COPY_ARRAY(task, offered->parts.items, offered->parts.count);
    kept->locations.items = COPY_ARRAY(task, offered->locations.items, offered->locations.count);
    kept->sites = (Interner){0};
    for (uint32_t i = 0; i < interner_count(&offered->sites); i++)
        interner_add(task, &kept->sites, interner_key(&offered->sites, i),
                     interner_key_size(&offered->sites, i));
    return kept;
}

static void add_location(Task *task, Mutant *mutant, Interner *known, ProcessLocation at) {
    if (interner_add(task, known, &at, sizeof at) == mutant->locations.count)
        VECTOR_PUSH(task, mutant->locations, at);
}

static Mutant mutant_of(Task *task, const Network *network, const RankedMutation *candidate) {
    const Mutation *mutation = keep_mutation(task, candidate->mutation);
    Mutant mutant = {.kind = candidate->kind,
                     .is_sized = mutation->edit == EDIT_MOVE_BOUND,
                     .parts = mutation->parts,
                     .mutation = mutation};
    Interner known = {0};
    for (uint32_t i = 0; i < mutation->locations.count; i++)
        add_location(task, &mutant, &known, mutation->locations.items[i]);
    for (uint32_t i = 0; i < mutation->parts.count; i++) {
        const Part *part = &network->parts.items[mutation->parts.items[i]];
        if (mutation->edit != EDIT_COPY)
            add_location(task, &mutant, &known, (ProcessLocation){part->process, part->from});
        if (mutation->edit == EDIT_COPY || mutation->edit == EDIT_SET_SOURCE)
            add_location(task, &mutant, &known,
                         (ProcessLocation){part->process, (uint32_t)mutation->value});
    }
    interner_free(task, &known);
    return mutant;
}

/* All the candidates before `priority` are kept, and `room` of the `count` that have it. */
typedef struct {
    uint32_t priority, count, room;
} Cut;

static Cut find_cut(const Mutator *mutator) {
    Cut cut = {.room = LIMIT_MUTANTS};
    for (uint32_t left = mutator->candidates.count;; cut.priority++) {
        cut.count = 0;
        for (uint32_t i = 0; i < mutator->candidates.count; i++)
            cut.count += mutator->candidates.items[i].priority == cut.priority;
        left -= cut.count;
        if (cut.count >= cut.room || left == 0)
            return cut;
        cut.room -= cut.count;
    }
}

/* By kind, so that a sample of the last priority has its share of each. */
static void select_mutants(Task *task, const Mutator *mutator, Mutants *mutants) {
    Cut cut = find_cut(mutator);
    uint32_t seen = 0;
    for (MutationKind kind = 0; kind < MUTATION_KIND_COUNT; kind++) {
        for (uint32_t i = 0; i < mutator->candidates.count; i++) {
            const RankedMutation *candidate = &mutator->candidates.items[i];
            if (candidate->kind == kind && candidate->priority <= cut.priority &&
                (candidate->priority < cut.priority || is_in_sample(seen++, cut.count, cut.room)))
                VECTOR_PUSH(task, mutants->list, mutant_of(task, mutator->network, candidate));
        }
    }
}

Mutants mutants_of(Task *task, const SpecificationSource *specification, bool ignores_inputs) {
    Task *scratch = task_child(task);
    Diagnostics diagnostics = {.task = scratch};
    Network *network = network_build(checker_new(scratch, scratch, &diagnostics), specification);
    network_connect(network, ranges_new(network));
    if (diagnostics.error_count == 0)
        network_drop_unknowns(network);
    if (diagnostics.error_count)
        failure_raise(FAILURE_INPUT, "%s", diagnostic_sentence(task, diagnostics.errors.items));
    Mutator mutator = mutator_new(scratch, network);
    offer_timing_faults(&mutator);
    offer_edge_faults(&mutator);
    offer_reset_faults(&mutator);
    offer_data_faults(&mutator);
    offer_value_faults(&mutator);
    if (ignores_inputs)
        offer_inputs_not_ignored(&mutator);
    Mutants mutants = {.original = specification};
    select_mutants(task, &mutator, &mutants);
    task_delete(scratch);
    return mutants;
}

const char *mutant_describe(Task *task, const Mutant *mutant, int32_t size) {
    const Mutation *mutation = mutant->mutation;
    if (!mutant->is_sized)
        return mutation->description;
    int32_t amount = mutation->value * size;
    if (!mutation->bound.start)
        return task_format(task, "%s moves by %+d", mutation->description, amount);
    const char *moved = words_for_sum(task, mutation->bound, amount);
    if (!mutation->bounds_difference && *moved == '-' && *mutation->bound.start != '-')
        moved = "0";
    return task_format(task, "%s%s", mutation->description,
                       words_for_change(task, mutation->label, mutation->bound, moved));
}

typedef struct {
    Task *task;
    const SpecificationSource *source;
    const Mutation *mutation;
    int32_t size;
    CompiledMutant compiled;
} Compilation;

static void apply(Network *network, const void *context) {
    const Compilation *compilation = context;
    mutation_apply(compilation->mutation, compilation->size, network);
}

static void compile(void *context) {
    Compilation *compilation = context;
    Task *task = compilation->task;
    Diagnostics diagnostics = {.task = task};
    NetworkChange change = {apply, compilation};
    Specification models = {.whole = model_compile_changed(task, compilation->source, change,
                                                           MODEL_WHOLE, &diagnostics)};
    if (models.whole && models.whole->has_environment)
        models.system = models.whole->system_alone
                            ? models.whole->system_alone
                            : model_compile_changed(task, compilation->source, change,
                                                    MODEL_SYSTEM_ALONE, &diagnostics);
    if (diagnostics.error_count)
        compilation->compiled.why_invalid = diagnostic_sentence(task, diagnostics.errors.items);
    else
        compilation->compiled.models = models;
}

CompiledMutant mutant_compile(Task *task, const Mutants *mutants, const Mutant *mutant,
                              int32_t size) {
    Compilation compilation = {.task = task_child(task),
                               .source = mutants->original,
                               .mutation = mutant->mutation,
                               .size = size};
    Failure failure;
    if (failure_catch(compile, &compilation, &failure))
        return compilation.compiled;
    task_delete(compilation.task);
    if (failure.kind != FAILURE_LIMIT)
        failure_pass_on(&failure);
    return (CompiledMutant){.why_invalid = task_string(task, failure.message)};
}
