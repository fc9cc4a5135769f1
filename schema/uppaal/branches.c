#include "schema/uppaal/branches.h"

#include <string.h>

#include "core/base/interner.h"
#include "core/base/limits.h"
#include "core/model/analysis/graph.h"
#include "core/model/syntax/lexer.h"
#include "core/model/syntax/syntax.h"
#include "schema/snippets.h"
#include "schema/uppaal/splice.h"

typedef struct {
    const Reader *reader;
    Arcs arcs;
    Digraph branches; /* branchpoint -> arc */
    AutomatonSource *automaton;
    uint32_t paths;
    bool has_failed;
} Joiner;

static Snippet joined_label(Task *task, Snippet first, Snippet second) {
    if (snippet_is_blank(&first) || snippet_is_blank(&second))
        return snippet_is_blank(&first) ? second : first;
    Splice splice = {.text = {.task = task}};
    splice_add(&splice, &first);
    text_add(&splice.text, strstr(first.text, "//") ? "\n, " : ", ");
    splice_add(&splice, &second);
    return splice_snippet(&splice);
}

static void collect_edge_names(Task *task, Interner *names, const EdgeSource *edge) {
    const char *labels[] = {edge->select.text, edge->guard.text, edge->sync.text,
                            edge->update.text};
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        collect_names(task, names, labels[i]);
}

static void rename_in_edge(Task *task, EdgeSource *edge, const char *old, const char *renamed) {
    Snippet *labels[] = {&edge->select, &edge->guard, &edge->sync, &edge->update};
    for (size_t i = 0; i < COUNT_OF(labels); i++) {
        Splice splice = {.text = {.task = task}};
        if (labels[i]->text)
            splice_add_renaming(&splice, labels[i], old, renamed);
        *labels[i] = splice_snippet(&splice);
    }
}

/* What an edge selects is known on that edge alone, so it must not capture a name of the other. */
static void keep_selection_apart(const Reader *reader, EdgeSource *edge, const EdgeSource *other) {
    const char *select = edge->select.text;
    if (!select)
        return;
    Task *scratch = task_child(reader->scratch);
    Interner names = {0};
    collect_edge_names(scratch, &names, other);
    uint32_t foreign = interner_count(&names);
    collect_edge_names(scratch, &names, edge);
    for (Token token = lexer_token(select, 0), next; token.kind != TOKEN_END; token = next) {
        next = lexer_token(select, token.end);
        size_t length = token.end - token.start;
        if (!token_spells(select, next, ":") ||
            interner_find(&names, select + token.start, length) >= foreign)
            continue;
        const char *old = task_substring(scratch, select + token.start, length), *renamed = old;
        while (interner_find(&names, renamed, strlen(renamed)) != NO_INDEX)
            renamed = task_format(scratch, "%s_", renamed);
        interner_add(scratch, &names, renamed, strlen(renamed));
        rename_in_edge(reader->task, edge, old, renamed);
    }
    task_delete(scratch);
}

static void refuse(Joiner *joiner, Place place, const char *message) {
    diagnostics_error(joiner->reader->diagnostics, place, "%s", message);
    joiner->has_failed = true;
}

/* UPPAAL's editor puts no guard or sync on a branch, but generated files have them. */
static void refuse_unclear_branch(Joiner *joiner, const EdgeSource *path,
                                  const EdgeSource *branch) {
    bool has_sync = !snippet_is_blank(&branch->sync);
    if (has_sync && !snippet_is_blank(&path->sync))
        refuse(joiner, branch->sync.place,
               "a step has one sync, but both this branch and the edge into its branchpoint have "
               "one; make the branchpoint a committed location");
    else if ((has_sync || !snippet_is_blank(&branch->guard)) && !snippet_is_blank(&path->update))
        refuse(joiner, branch->place,
               "a branch cannot have a guard or a sync if the edge into its branchpoint has an "
               "update; make the branchpoint a committed location");
}

static bool receives(const EdgeSource *edge) {
    const char *sync = edge->sync.text ? edge->sync.text : "";
    bool ends_in_question = false;
    for (Token token = lexer_token(sync, 0); token.kind != TOKEN_END;
         token = lexer_token(sync, token.end))
        ends_in_question = token_spells(sync, token, "?");
    return ends_in_question;
}

static void warn_of_early_guard(const Reader *reader, const EdgeSource *path,
                                const EdgeSource *branch) {
    if (!snippet_is_blank(&branch->guard) && receives(path))
        diagnostics_warn(reader->diagnostics, branch->guard.place,
                         "this guard is read before the sender's update; to read it afterwards, "
                         "make the branchpoint a committed location");
}

static EdgeSource extended(const Reader *reader, EdgeSource path, EdgeSource branch) {
    keep_selection_apart(reader, &branch, &path);
    keep_selection_apart(reader, &path, &branch);
    branch.from = path.from;
    branch.select = joined_label(reader->task, path.select, branch.select);
    branch.guard = joined_label(reader->task, path.guard, branch.guard);
    branch.sync = snippet_is_blank(&path.sync) ? branch.sync : path.sync;
    branch.update = joined_label(reader->task, path.update, branch.update);
    branch.place.context =
        edge_context(reader->task, reader->context, branch.from.text, branch.to.text);
    return branch;
}

static void follow(Joiner *joiner, const EdgeSource *path, uint32_t point, uint32_t depth) {
    const Reader *reader = joiner->reader;
    task_check(reader->task);
    if (point == NO_INDEX) {
        VECTOR_PUSH(reader->task, joiner->automaton->edges, *path);
        return;
    }
    Neighbours branches = digraph_targets(&joiner->branches, point);
    joiner->paths += branches.count;
    if (branches.count == 0)
        diagnostics_warn(reader->diagnostics, path->place,
                         "no branch leaves this branchpoint, so the edge never fires");
    else if (depth == LIMIT_BRANCHPOINT_DEPTH)
        refuse(joiner, path->place,
               task_format(reader->scratch,
                           "these branchpoints form a cycle, or a row of more than %d "
                           "(LIMIT_BRANCHPOINT_DEPTH); put a location between them",
                           LIMIT_BRANCHPOINT_DEPTH));
    else if (joiner->paths > LIMIT_BRANCHPOINT_PATHS)
        refuse(joiner, path->place,
               task_format(reader->scratch,
                           "more than %d paths lead through this template's branchpoints "
                           "(LIMIT_BRANCHPOINT_PATHS)",
                           LIMIT_BRANCHPOINT_PATHS));
    for (uint32_t i = 0; i < branches.count && !joiner->has_failed; i++) {
        const Arc *branch = &joiner->arcs.items[branches.items[i]];
        refuse_unclear_branch(joiner, path, &branch->edge);
        warn_of_early_guard(reader, path, &branch->edge);
        EdgeSource longer = extended(reader, *path, branch->edge);
        follow(joiner, &longer, branch->to_point, depth + 1);
    }
}

static void warn_of_weights(const Reader *reader, Arcs arcs) {
    const Arc *first = NULL;
    for (uint32_t i = 0; i < arcs.count; i++) {
        const Arc *arc = &arcs.items[i];
        const char *weight = arc->weight.text;
        if (!first && (weight || arc->from_point != NO_INDEX))
            first = arc;
        if (weight && !weight[strspn(weight, "0. ")])
            diagnostics_warn(reader->diagnostics, arc->weight.place,
                             "a weight of 0 still allows this edge, as in UPPAAL's symbolic "
                             "engine; to forbid it, remove it");
    }
    if (first)
        diagnostics_warn(reader->diagnostics, first->edge.place,
                         "probabilities are ignored: each branch of a branchpoint is a "
                         "nondeterministic choice, whatever its weight");
}

void add_arcs_as_edges(const Reader *reader, Arcs arcs, uint32_t point_count,
                       AutomatonSource *automaton) {
    Joiner joiner = {reader, arcs, {.task = reader->scratch}, automaton, 0, false};
    for (uint32_t i = 0; i < arcs.count; i++)
        if (arcs.items[i].from_point != NO_INDEX)
            digraph_add(&joiner.branches, arcs.items[i].from_point, i);
    digraph_finish(&joiner.branches, point_count);
    warn_of_weights(reader, arcs);
    VECTOR_RESERVE(reader->task, automaton->edges, arcs.count);
    for (uint32_t i = 0; i < arcs.count; i++)
        if (arcs.items[i].from_point == NO_INDEX)
            follow(&joiner, &arcs.items[i].edge, arcs.items[i].to_point, 0);
}
