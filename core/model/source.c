#include "core/model/source.h"

const SpecificationSource *specification_reading_as(Task *task, const SpecificationSource *source,
                                                    UnacceptedInputs reading) {
    SpecificationSource *copy = COPY_ARRAY(task, source, 1);
    copy->unaccepted_inputs = reading;
    return copy;
}

const SpecificationSource *specification_defaulting_to(Task *task,
                                                       const SpecificationSource *source,
                                                       UnacceptedInputs reading) {
    return source->unaccepted_inputs == UNACCEPTED_UNSTATED
               ? specification_reading_as(task, source, reading)
               : source;
}
