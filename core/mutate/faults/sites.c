#include "core/mutate/faults/sites.h"

#include "core/mutate/faults/wording.h"

enum { LONGEST_LABEL = 60 };

static void note(Sites *sites, Site site) {
    uint32_t index = site_number(sites->task, &sites->known, site.term);
    const Term *number = site.term->kind == TERM_CONSTRAINT ? site.term->last : site.term;
    site.values = (Interval){number->value, number->value};
    if (index == sites->list.count)
        VECTOR_PUSH(sites->task, sites->list, site);
    sites->list.items[index].values = interval_hull(sites->list.items[index].values, site.values);
}

static bool is_first_call(Sites *sites, const Function *function) {
    uint32_t count = interner_count(&sites->functions);
    return interner_add(sites->task, &sites->functions, &function->number,
                        sizeof function->number) == count;
}

static bool may_hold_faults(const Term *parent, const Term *operand) {
    if (parent->kind == TERM_SET_CLOCK)
        return operand->kind == TERM_SET_CLOCK;
    if (parent->kind == TERM_LOOP)
        return operand == parent->first->next;
    return parent->kind != TERM_CONSTRAINT && parent->kind != TERM_ASSERT;
}

static bool writes_local(const Term *term) {
    return term->kind == TERM_ASSIGN && term->is_discarded &&
           term->first->variable->storage == STORAGE_LOCAL;
}

static void walk(Sites *sites, Site site, bool in_loop) {
    Term *term = site.term;
    task_check(sites->task);
    if (term->is_dropped || (in_loop && writes_local(term)))
        return;
    if (term->origin.start) {
        if (!excerpt_holds(site.label, term->origin) ||
            (term->first && site.label.end - site.label.start > LONGEST_LABEL))
            site.label = term->origin;
        note(sites, site);
    }
    Site inner = {.parent = term, .function = site.function, .label = site.label};
    for (inner.term = term->first; inner.term; inner.term = inner.term->next) {
        if (may_hold_faults(term, inner.term))
            walk(sites, inner, in_loop || term->kind == TERM_LOOP);
        inner.previous = inner.term;
    }
    if (term->kind == TERM_CALL && is_first_call(sites, term->function))
        walk(sites, (Site){.term = term->function->body, .function = term->function}, false);
}

void sites_gather(Sites *sites, Term *label) {
    if (label)
        walk(sites, (Site){.term = label}, false);
}

void sites_clear(Sites *sites) {
    sites->list.count = 0;
    interner_free(sites->task, &sites->known);
    interner_free(sites->task, &sites->functions);
}
