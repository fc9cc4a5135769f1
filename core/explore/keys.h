/* The keys by which an automaton knows equal shapes and labels. Each call replaces `key`. */
#ifndef TACTUS_EXPLORE_KEYS_H
#define TACTUS_EXPLORE_KEYS_H

#include "core/explore/automaton.h"

void shape_key(Task *task, Indices *key, const Shape *shape);
void label_key(Task *task, Indices *key, const Label *label);

static inline size_t key_size(const Indices *key) {
    return key->count * sizeof *key->items;
}

#endif
