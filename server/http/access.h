/* Who may use the server.
 *
 * With a token, all that lies under /v1 needs it. Without one, the danger is a page from elsewhere
 * in the user's own browser. Such a page either shows its Origin, or has pointed a name of its own
 * at this machine, which shows in Host. */
#ifndef TACTUS_HTTP_ACCESS_H
#define TACTUS_HTTP_ACCESS_H

#include "server/http/exchange.h"
#include "server/http/listener.h"
#include "server/http/settings.h"

/* Raises FAILURE_INPUT if the settings are malformed, or unsafe for that address. */
void access_check_settings(const AccessSettings *settings, const Address *address);

/* Refuses the exchange unless it may go on. */
void access_check(Exchange *exchange);

/* Answers a browser's CORS preflight, which carries no token. Returns false for other requests. */
bool access_answer_preflight(Exchange *exchange);

/* Lets an admitted origin read the reply. Does not raise. */
void access_add_headers(Exchange *exchange);

#endif
