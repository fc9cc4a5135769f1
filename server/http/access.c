#include "server/http/access.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "server/http/service.h"

/* What follows the scheme, or NULL if `origin` has none. */
static const char *origin_authority(const char *origin) {
    const char *mark = strstr(origin, "://");
    return mark ? mark + strlen("://") : NULL;
}

static void check_cors_origin(const AccessSettings *settings, const char *origin) {
    const char *authority = origin_authority(origin);
    if (strcmp(origin, "*") == 0) {
        if (!settings->token)
            failure_raise(FAILURE_INPUT, "--cors-origin \"*\" would let every web page drive the "
                                         "server; set TACTUS_TOKEN, or name the origins");
    } else if (!authority || !*authority || strchr(authority, '/')) {
        failure_raise(FAILURE_INPUT,
                      "--cors-origin takes an origin such as https://tests.example:8443, without a "
                      "path or a final slash, not \"%s\"",
                      origin);
    }
}

void access_check_settings(const AccessSettings *settings, const Address *address) {
    if (!settings->token && !settings->allow_anonymous && !address_is_loopback(address))
        failure_raise(FAILURE_INPUT,
                      "listening on %s would open the server to the network; set TACTUS_TOKEN, or "
                      "give --allow-anonymous to go without",
                      address_text((const struct sockaddr *)&address->storage).text);
    for (const char *at = settings->token; at && *at; at++)
        if ((unsigned char)*at <= ' ' || (unsigned char)*at >= 0x7F)
            failure_raise(FAILURE_INPUT, "TACTUS_TOKEN must be printable ASCII without spaces");
    if (!settings->tls_certificate != !settings->tls_key)
        failure_raise(FAILURE_INPUT, "--tls-cert and --tls-key must be given together");
    for (uint32_t i = 0; i < settings->cors_origins.count; i++)
        check_cors_origin(settings, settings->cors_origins.items[i]);
}

/* The time that this takes depends on the length of `offered` alone. */
static bool is_token(const char *token, const char *offered) {
    size_t token_length = strlen(token), length = strlen(offered);
    volatile size_t difference = token_length ^ length;
    for (size_t i = 0; i < length; i++)
        difference |= (unsigned char)(offered[i] ^ token[i % token_length]);
    return difference == 0;
}

static void check_token(Exchange *exchange, const char *token) {
    static const char scheme[] = "Bearer ";
    const char *header = exchange_header(exchange, "Authorization");
    if (!header || strncasecmp(header, scheme, strlen(scheme)) != 0)
        exchange_refuse(exchange, STATUS_UNAUTHORIZED,
                        "this server needs its token: send the header \"Authorization: Bearer "
                        "TOKEN\"");
    const char *offered = header + strlen(scheme);
    if (!is_token(token, offered + strspn(offered, " ")))
        exchange_refuse(exchange, STATUS_UNAUTHORIZED, "that is not this server's token");
}

static bool is_listed(Strings list, const char *wanted) {
    for (uint32_t i = 0; i < list.count; i++)
        if (strcasecmp(list.items[i], wanted) == 0 || strcmp(list.items[i], "*") == 0)
            return true;
    return false;
}

/* No stranger can point an address, or a name of this machine, somewhere else. */
static bool is_own_host(const AccessSettings *settings, const char *header) {
    bool bracketed = header[0] == '[';
    size_t length = strcspn(header + bracketed, bracketed ? "]" : ":");
    char host[256] = "", own_name[HOST_NAME_MAX + 1] = "";
    if (length >= sizeof host)
        return false;
    memcpy(host, header + bracketed, length);
    struct in6_addr address;
    return inet_pton(bracketed ? AF_INET6 : AF_INET, host, &address) == 1 ||
           strcasecmp(host, "localhost") == 0 || is_listed(settings->allowed_hosts, host) ||
           (gethostname(own_name, HOST_NAME_MAX) == 0 && strcasecmp(host, own_name) == 0);
}

/* A browser sends no Origin when a page merely embeds or links to a URL. */
static bool is_embedded_elsewhere(const Exchange *exchange) {
    const char *site = exchange_header(exchange, "Sec-Fetch-Site");
    return site && strcmp(site, "same-origin") != 0 && strcmp(site, "none") != 0;
}

static _Noreturn void refuse_origin(Exchange *exchange, const char *origin) {
    exchange_refuse(exchange, STATUS_FORBIDDEN,
                    "pages from %.200s may not use this server; start it with --cors-origin to "
                    "admit them",
                    origin);
}

static void check_origin(Exchange *exchange, const AccessSettings *settings, bool is_api) {
    const char *host = exchange->host[0] ? exchange->host : NULL;
    if (host && !is_own_host(settings, host))
        exchange_refuse(exchange, STATUS_FORBIDDEN,
                        "this server does not answer to the name \"%.200s\"; start it with "
                        "--allowed-host, or set TACTUS_TOKEN",
                        host);
    const char *origin = exchange_header(exchange, "Origin");
    if (!origin) {
        if (is_api && is_embedded_elsewhere(exchange))
            refuse_origin(exchange, "another origin");
        return;
    }
    const char *authority = origin_authority(origin);
    bool is_own = host && authority && strcasecmp(authority, host) == 0;
    if (!is_own && !is_listed(settings->cors_origins, origin))
        refuse_origin(exchange, origin);
}

void access_check(Exchange *exchange) {
    const AccessSettings *settings = &exchange->service->settings.access;
    bool is_api = strcmp(exchange->path, "/v1") == 0 || strncmp(exchange->path, "/v1/", 4) == 0;
    if (!settings->token)
        check_origin(exchange, settings, is_api);
    else if (is_api)
        check_token(exchange, settings->token);
}

bool access_answer_preflight(Exchange *exchange) {
    if (strcmp(exchange->method, "OPTIONS") != 0)
        return false;
    const char *origin = exchange_header(exchange, "Origin");
    if (!origin || !exchange_header(exchange, "Access-Control-Request-Method"))
        return false;
    if (!is_listed(exchange->service->settings.access.cors_origins, origin))
        refuse_origin(exchange, origin);
    exchange_reply(exchange, STATUS_NO_CONTENT, NULL, "", 0);
    exchange_add_header(exchange, "Access-Control-Allow-Methods", "GET, HEAD, POST, DELETE");
    exchange_add_header(exchange, "Access-Control-Allow-Headers", "Authorization, Content-Type");
    exchange_add_header(exchange, "Access-Control-Max-Age", "600");
    return true;
}

void access_add_headers(Exchange *exchange) {
    Strings origins = exchange->service->settings.access.cors_origins;
    if (origins.count == 0)
        return;
    exchange_add_header(exchange, "Vary", "Origin");
    const char *origin = exchange_header(exchange, "Origin");
    if (!origin || !is_listed(origins, origin))
        return;
    exchange_add_header(exchange, "Access-Control-Allow-Origin", origin);
    exchange_add_header(exchange, "Access-Control-Expose-Headers",
                        "Location, Retry-After, Allow, Content-Disposition");
}
