/* Preset values: those that an input carries, and that the environment writes before the step. */
#ifndef TACTUS_MODEL_ANALYSIS_PRESETS_H
#define TACTUS_MODEL_ANALYSIS_PRESETS_H

#include "core/model/network/network.h"

/* By action: see model_preset_slots. The variables must have their slots. */
const uint32_t *const *network_preset_slots(const Network *network, Ranges *ranges);

#endif
