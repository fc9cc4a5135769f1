/* The embedded files: the console, openapi.yaml and the JSON Schemas. */
#include <string.h>

#include "server/http/assets.h"
#include "server/http/resources/common.h"

/* The console loads nothing from elsewhere, runs no inline code, and is framed by nobody. */
static const NamedValue page_headers[] = {
    {"Content-Security-Policy",
     "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
     "font-src 'self'; connect-src 'self'; worker-src 'self'; base-uri 'none'; "
     "form-action 'none'; frame-ancestors 'none'"},
    {"X-Frame-Options", "DENY"},
    {"Referrer-Policy", "no-referrer"},
    {"Cross-Origin-Opener-Policy", "same-origin"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
};

static void reply_asset(Exchange *exchange, const AssetTable *table, const char *path) {
    const Asset *asset = assets_find(table, path);
    if (!asset)
        exchange_refuse(exchange, STATUS_NOT_FOUND, "there is no file %s", exchange->path);
    exchange_add_header(exchange, "ETag", asset->tag);
    exchange_add_header(exchange, "Cache-Control", "no-cache");
    const char *known = exchange_header(exchange, "If-None-Match");
    /* A 304 carries no body, but must give the length that one would have. */
    exchange_reply(exchange, known && strstr(known, asset->tag) ? STATUS_NOT_MODIFIED : STATUS_OK,
                   asset_content_type(asset), asset->bytes, asset->size);
}

void openapi_read(Exchange *exchange) {
    reply_asset(exchange, &openapi_assets, "openapi.yaml");
}

void schema_read(Exchange *exchange) {
    reply_asset(exchange, &schema_assets, exchange->id);
}

void console_read(Exchange *exchange) {
    for (size_t i = 0; i < COUNT_OF(page_headers); i++)
        exchange_add_header(exchange, page_headers[i].name, page_headers[i].value);
    reply_asset(exchange, &console_assets, exchange->id[0] ? exchange->id : "index.html");
}
