/* The handler of every route, by the file that holds it. openapi.yaml says what each does. */
#ifndef TACTUS_HTTP_RESOURCES_HANDLERS_H
#define TACTUS_HTTP_RESOURCES_HANDLERS_H

#include "server/http/dispatch.h"

/* collections.c */
Handler collection_delete, sources_read;

/* documents.c */
Handler specification_create, specification_read, specification_verdict, purpose_create,
    document_list, document_read;

/* models.c */
Handler model_validate, model_outline;

/* examples.c */
Handler example_list, example_read;

/* jobs.c */
Handler job_create, job_list, job_read, job_cancel, job_delete;

/* strategies.c */
Handler strategy_list, strategy_read, strategy_product, strategy_tester, strategy_ranks,
    strategy_rules;

/* lookups.c */
Handler strategy_move, strategy_verdict;

/* suites.c */
Handler suite_list, suite_read;

/* exports.c */
Handler strategy_export, suite_export, import_create;

/* runs.c */
Handler run_create, run_step, run_list, run_read, run_delete;

/* snapshots.c */
Handler model_snapshot, run_snapshot, run_simulate;

/* monitoring.c */
Handler health_read, metrics_read;

/* files.c */
Handler openapi_read, schema_read, console_read;

#endif
