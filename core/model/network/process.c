/* The locations and edges of one process.
 *
 * Large automata are generated, and repeat a few labels many times. So labels with the same text
 * are checked once and share their terms, unless there was something to report at their place. */
#include <string.h>

#include "core/model/network/building.h"

enum { LONGEST_LABEL_IN_NAME = 60 };

void network_add_location(Checker *checker, Process *process, const char *name) {
    interner_add_string(checker->scratch, &process->location_names, name);
    VECTOR_PUSH(checker->scratch, process->locations, (NetworkLocation){0});
}

Process *network_process_new(Checker *checker, const char *name, const AutomatonSource *source) {
    Process *process = NEW(checker->scratch, Process);
    process->names = (Namespace){.name = task_string(checker->task, name),
                                 .locations = &process->location_names,
                                 .scope = {.parent = &checker->globals}};
    process->source = source;
    if (!source)
        return process;
    VECTOR_RESERVE(checker->scratch, process->locations, source->locations.count);
    for (uint32_t i = 0; i < source->locations.count; i++) {
        task_check(checker->scratch);
        const LocationSource *location = &source->locations.items[i];
        if (!checker_add_name(checker, &process->location_names, &location->name, "location"))
            continue;
        VECTOR_PUSH(checker->scratch, process->locations,
                    (NetworkLocation){.source = location, .kind = location->kind});
        odd_names_note(&checker->odd_names, location->name.text, NAME_FOLLOWS_DOT);
    }
    process->initial =
        checker_find(checker, &process->location_names, &source->initial, "location");
    if (!source->initial.text && checker->diagnostics->error_count == 0)
        diagnostics_error(checker->diagnostics, source->place, "%s has no initial location", name);
    return process;
}

NetworkEdge network_edge_between(Checker *checker, const Process *process,
                                 const EdgeSource *source) {
    uint32_t from = checker_find(checker, &process->location_names, &source->from, "location");
    uint32_t to = checker_find(checker, &process->location_names, &source->to, "location");
    return (NetworkEdge){
        .from = from, .to = to, .part = NO_INDEX, .action = NO_ACTION, .source = source};
}

static void add_label_to_name(Text *name, const EdgeSource *source) {
    bool has_action = source->action.text && *source->action.text;
    if (!has_action && snippet_is_blank(&source->sync))
        return;
    text_add(name, " (");
    size_t start = name->length;
    for (const char *at = has_action ? source->action.text : source->sync.text; *at; at++) {
        if (name->length - start >= LONGEST_LABEL_IN_NAME && ((unsigned char)*at & 0xC0) != 0x80)
            break;
        if (has_action || !strchr(" \t\r\n", *at))
            text_add_char(name, *at);
    }
    text_add_char(name, ')');
}

static uint32_t add_part(Network *network, uint32_t index, const NetworkEdge *edge, Text *name) {
    Checker *checker = network->checker;
    const EdgeSource *source = edge->source;
    text_clear(name);
    text_add(name, network->processes.items[index]->names.name);
    text_add(name, ": ");
    text_add(name, source->from.text);
    text_add(name, " -> ");
    text_add(name, source->to.text);
    add_label_to_name(name, source);
    for (;;) {
        uint32_t id = interner_add_string(checker->scratch, &network->part_names, name->bytes);
        if (id == network->part_name_uses.count)
            break;
        text_add_format(name, " #%u", ++network->part_name_uses.items[id]);
    }
    VECTOR_PUSH(checker->scratch, network->part_name_uses, 1);
    VECTOR_PUSH(checker->task, network->parts,
                (Part){task_string(checker->task, name->bytes), index, edge->from, edge->to,
                       source->place});
    return network->parts.count - 1;
}

static uint32_t find_action(Network *network, const Snippet *name) {
    if (!name->text || !*name->text)
        return NO_ACTION;
    uint32_t action = checker_find(network->checker, &network->alphabet.names, name, "action");
    if (action != NO_ACTION && action == network->restart)
        diagnostics_error(network->checker->diagnostics, name->place,
                          "\"%s\" is the restart, whose edges are implied: it cannot label one",
                          name->text);
    return action;
}

static size_t remarks(const Checker *checker) {
    return checker->diagnostics->error_count + checker->diagnostics->warnings.count;
}

static void check_invariants(Checker *checker, Process *process) {
    const AutomatonSource *source = process->source;
    Interner texts = {0};
    Terms terms = {0};
    for (uint32_t i = 0, kept = 0; i < source->locations.count; i++) {
        task_check(checker->scratch);
        const Snippet *snippet = &source->locations.items[i].invariant;
        uint32_t known = snippet->text ? interner_find_string(&texts, snippet->text) : NO_INDEX;
        Term *invariant = known < terms.count ? terms.items[known] : NULL;
        if (snippet->text && known == NO_INDEX) {
            size_t before = remarks(checker);
            invariant = network_invariant(checker, snippet);
            if (remarks(checker) == before) {
                interner_add_string(checker->scratch, &texts, snippet->text);
                VECTOR_PUSH(checker->scratch, terms, invariant);
            }
        }
        /* A location whose name was refused is checked, but not kept. */
        if (kept < process->locations.count &&
            process->locations.items[kept].source == &source->locations.items[i])
            process->locations.items[kept++].invariant = invariant;
    }
    interner_free(checker->scratch, &texts);
}

typedef struct {
    uint32_t first, end;
} EdgeRun;

typedef struct {
    Network *network;
    Process *process;
    Text text;
    Interner labels;
    VECTOR(EdgeRun) runs; /* what each of those labels gave */
} EdgeReader;

static void spell_labels(Text *text, const EdgeSource *source) {
    const char *labels[] = {source->select.text, source->guard.text, source->sync.text,
                            source->update.text};
    text_clear(text);
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        text_add_bytes(text, labels[i] ? labels[i] : "", labels[i] ? strlen(labels[i]) + 1 : 1);
}

static void add_edges(EdgeReader *reader, NetworkEdge edge) {
    Checker *checker = reader->network->checker;
    Process *process = reader->process;
    spell_labels(&reader->text, edge.source);
    uint32_t known = interner_find(&reader->labels, reader->text.bytes, reader->text.length);
    if (known < reader->runs.count) {
        for (uint32_t i = reader->runs.items[known].first; i < reader->runs.items[known].end; i++) {
            edge.sync = process->edges.items[i].sync;
            edge.channel = process->edges.items[i].channel;
            edge.guard = process->edges.items[i].guard;
            edge.update = process->edges.items[i].update;
            network_keep_edge(reader->network, process, edge);
        }
        return;
    }
    size_t before = remarks(checker);
    uint32_t first = process->edges.count;
    network_add_edges(reader->network, process, edge);
    if (remarks(checker) == before) {
        interner_add(checker->scratch, &reader->labels, reader->text.bytes, reader->text.length);
        VECTOR_PUSH(checker->scratch, reader->runs, (EdgeRun){first, process->edges.count});
    }
}

void network_check_process(Network *network, uint32_t index) {
    Checker *checker = network->checker;
    Process *process = network->processes.items[index];
    const AutomatonSource *source = process->source;
    checker->context = (Context){.scope = &process->names.scope};
    check_invariants(checker, process);
    EdgeReader reader = {
        .network = network, .process = process, .text = {.task = checker->scratch}};
    VECTOR_RESERVE(checker->scratch, process->edges, source->edges.count);
    for (uint32_t i = 0; i < source->edges.count; i++) {
        NetworkEdge edge = network_edge_between(checker, process, &source->edges.items[i]);
        edge.action = find_action(network, &edge.source->action);
        if (edge.from != NO_INDEX && edge.to != NO_INDEX) {
            edge.part = add_part(network, index, &edge, &reader.text);
            edge.is_committed = process->locations.items[edge.from].kind == LOCATION_COMMITTED;
        }
        add_edges(&reader, edge);
    }
    interner_free(checker->scratch, &reader.labels);
    task_free(checker->scratch, reader.text.bytes);
    checker->context = (Context){.scope = &checker->globals};
}
