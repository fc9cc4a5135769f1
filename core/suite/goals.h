/* Goals: the edges or locations of a model, numbered, and where its flat automaton meets them. */
#ifndef TACTUS_SUITE_GOALS_H
#define TACTUS_SUITE_GOALS_H

#include "core/suite/suite.h"

typedef struct {
    const Automaton *automaton;
    Strings names;
    uint32_t *of_part; /* the goal that taking each of the model's edges meets */
    Indices initial;   /* those met before any step */
} Goals;

Goals goals_of(Task *task, const Automaton *automaton, Cover cover);

/* How many those are; 0 if an edge belongs to no process, as only in a damaged file. */
uint32_t goals_count(const Automaton *automaton, Cover cover);

bool goals_met_by(const Goals *goals, const Label *label, uint32_t goal);

/* A set of goals for each goal: those that every run has met by the time it meets that one, itself
 * included. Clocks are not consulted, so a set may lack some but never holds too many. It is empty
 * if the automaton has no path to the goal. Time and space are about locations * goals / 64. */
typedef struct {
    uint64_t *bits;
    uint32_t words; /* of one set */
} Implications;

Implications goals_implications(Task *task, const Goals *goals);

/* Sets met[other] for all that `goal` implies. */
void goal_mark_implied(Implications implications, uint32_t goal, bool *met);

/* The goals with a path, each before those that it implies. */
Indices goals_deepest_first(Task *task, const Goals *goals, Implications implications);

#endif
