/* What the files of this folder know of estimates. */
#ifndef TACTUS_ESTIMATE_INSIDE_H
#define TACTUS_ESTIMATE_INSIDE_H

#include "core/estimate/successors.h"
#include "core/estimate/symbolic.h"

struct Estimate {
    Successors *successors; /* shared with its copies */
    States states;          /* closed under internal steps */
    Ticks time;
    bool accepted;
};

#endif
