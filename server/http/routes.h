/* The route table. openapi.yaml describes the same routes, and a test holds the two together. */
#ifndef TACTUS_HTTP_ROUTES_H
#define TACTUS_HTTP_ROUTES_H

#include "server/http/dispatch.h"
#include "server/store/records.h"

typedef struct Route {
    const char *method; /* GET also serves HEAD */
    const char *path;   /* with at most one parameter, a whole segment such as {id} */
    Handler *handler;
    Collection collection; /* for the handlers that several collections share */
} Route;

extern const Route routes[];
extern const uint32_t route_count;

/* Sets the exchange's `route` and `id` from the first route that matches, if any does. */
void routes_match(Exchange *exchange);

/* Says why none does: 405 with the methods that the path has, or else 404. */
_Noreturn void routes_refuse(Exchange *exchange);

#endif
