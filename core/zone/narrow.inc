/* Selects narrow bounds for the width-neutral source that follows. */
#undef ZONE
#undef ZoneBound
#undef ZoneFederation
#undef ZONE_NONE
#undef ZONE_SCALE
#define ZONE(name) name
#define ZoneBound Bound
#define ZoneFederation Federation
#define ZONE_NONE BOUND_NONE
#define ZONE_SCALE(bound) (bound)
