/* Runs handlers in the lanes that exchange.h describes. Call the first two functions on the
 * exchange's connection thread, from libmicrohttpd's callback. None raises. */
#ifndef TACTUS_HTTP_DISPATCH_H
#define TACTUS_HTTP_DISPATCH_H

#include "server/http/exchange.h"

typedef void Handler(Exchange *exchange);

/* For a step that never waits and takes no time. It may leave the exchange without a reply. */
void dispatch_at_once(Exchange *exchange, Handler *handler);

/* Runs the handler of the exchange's route. Returns true if the exchange has its reply. Otherwise
 * the connection is suspended; call this again when it is resumed. */
bool dispatch_route(Exchange *exchange);

/* Gives up suspended exchanges whose clients have left, linked through `next_waiting`. */
void dispatch_drop(Exchange *first);

/* Frees what attempts have left in the exchange. */
void dispatch_clear(Exchange *exchange);

#endif
