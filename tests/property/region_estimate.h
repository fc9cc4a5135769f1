/* Verdicts on the traces of any RandomModel, from sets of regions.
 *
 * Steps must fall on a grid. A region graph whose grain is the grid's, and whose stopwatch marks
 * it, then has a path for a trace exactly if the model has a run, wherever between grid points the
 * internal steps fall. Time is counted in slots: slot 2k is grid point k, and slot 2k + 1 is all
 * the time between that and the next. */
#ifndef TACTUS_TESTS_REGION_ESTIMATE_H
#define TACTUS_TESTS_REGION_ESTIMATE_H

#include "core/play/session.h"
#include "tests/property/region_graph.h"

/* What the traces of one model share. */
typedef struct {
    RegionGraph *timed, *whole; /* the second is NULL without ranks */
    const RandomModel *system;  /* the model's system alone */
    const bool *hopeful;        /* by region of `whole`: it can reach an accepting one */
    Indices marks; /* by region of `timed`: equal to `mark` if in the set being gathered */
    uint32_t mark;
} RegionJudge;

RegionJudge *region_judge_new(Task *task, const RandomModel *model, Ticks grain);
/* One that, like a monitor, never says that the purpose is out of reach. */
RegionJudge *region_judge_without_ranks(Task *task, const RandomModel *model, Ticks grain);

typedef struct {
    RegionJudge *judge;
    Indices regions; /* of the timed graph; closed under internal steps */
    uint32_t step_count;
    bool met_unspecified_input; /* that is why it is empty */
    Verdict verdict;
    uint32_t deciding_step; /* or NO_INDEX */
} RegionEstimate;

/* Estimates are values: a step makes a new one. */
RegionEstimate region_estimate_start(RegionJudge *judge);
/* RANDOM_UNNAMED stands for a step without an action. */
RegionEstimate region_estimate_step(const RegionEstimate *estimate, Ticks delay,
                                    RandomAction action);

/* The inputs that some of its states refuse, whatever the model's reading. */
ActionSet region_estimate_refused(const RegionEstimate *estimate);

/* For a model that is taken as a program: those states that refuse the input stay as they are. */
RegionEstimate region_estimate_ignoring(const RegionEstimate *estimate, RandomAction input);
/* Whether some run is caught, before the next grid point, where it can neither give an output nor
 * get to the next slot. */
bool region_estimate_meets_timelock(const RegionEstimate *estimate);

enum { FORECAST_SLOTS = 33 };

/* What can happen next, in the slots that follow. */
typedef struct {
    int length;                        /* the slots that silence can reach, up to FORECAST_SLOTS */
    ActionSet actions[FORECAST_SLOTS]; /* the inputs and outputs that are allowed */
    bool accepting[FORECAST_SLOTS];
} RegionForecast;

RegionForecast region_estimate_forecast(const RegionEstimate *estimate);

#endif
