/* Selects wide bounds for the width-neutral source that follows. */
#undef ZONE
#undef ZoneBound
#undef ZoneFederation
#undef ZONE_NONE
#undef ZONE_SCALE
#define ZONE(name) wide_##name
#define ZoneBound WideBound
#define ZoneFederation WideFederation
#define ZONE_NONE WIDE_BOUND_NONE
#define ZONE_SCALE(bound) bound_widen(bound)
