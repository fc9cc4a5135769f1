#include "server/store/sqlite/migrations.h"

#include <stdio.h>

/* "Tact", in the header of every database of ours. */
#define APPLICATION_ID 0x54616374

/* Each table's `key` orders its pages. AUTOINCREMENT keeps a key from being used twice. */
static const char *const first_schema[] = {
    /* Triggers count the rows that hold a blob. One without holders is garbage, unless it is
     * `staged`: still being written. */
    "CREATE TABLE blobs (\n"
    "  key INTEGER PRIMARY KEY AUTOINCREMENT,\n"
    "  size INTEGER NOT NULL,\n"
    "  staged INTEGER NOT NULL,\n"
    "  holders INTEGER NOT NULL DEFAULT 0);\n"
    "CREATE INDEX blobs_unheld ON blobs (staged) WHERE holders = 0;\n"
    "CREATE TABLE chunks (\n"
    "  blob INTEGER NOT NULL REFERENCES blobs,\n"
    "  start INTEGER NOT NULL,\n"
    "  bytes BLOB NOT NULL,\n"
    "  UNIQUE (blob, start));",

    "CREATE TABLE documents (\n"
    "  key INTEGER PRIMARY KEY AUTOINCREMENT,\n"
    "  id TEXT NOT NULL UNIQUE,\n"
    "  created INTEGER NOT NULL,\n"
    "  collection TEXT NOT NULL,\n"
    "  text INTEGER NOT NULL,\n"
    "  name TEXT,\n"
    "  warnings TEXT);\n"
    "CREATE INDEX documents_by_collection ON documents (collection);\n"
    "CREATE TRIGGER document_holds AFTER INSERT ON documents BEGIN\n"
    "  UPDATE blobs SET holders = holders + 1 WHERE key = new.text; END;\n"
    "CREATE TRIGGER document_releases AFTER DELETE ON documents BEGIN\n"
    "  UPDATE blobs SET holders = holders - 1 WHERE key = old.text; END;",

    /* A job names documents and results by id, and may outlive them. */
    "CREATE TABLE jobs (\n"
    "  key INTEGER PRIMARY KEY AUTOINCREMENT,\n"
    "  id TEXT NOT NULL UNIQUE,\n"
    "  created INTEGER NOT NULL,\n"
    "  started INTEGER,\n"
    "  finished INTEGER,\n"
    "  kind TEXT NOT NULL,\n"
    "  status TEXT NOT NULL,\n"
    "  specification TEXT,\n"
    "  purpose TEXT,\n"
    "  specification_text INTEGER NOT NULL,\n"
    "  purpose_text INTEGER,\n"
    "  seconds REAL NOT NULL,\n"
    "  memory_mb REAL NOT NULL,\n"
    "  tester_clocks INTEGER NOT NULL,\n"
    "  interruptions INTEGER NOT NULL DEFAULT 0,\n"
    "  progress TEXT NOT NULL,\n"
    "  strategy TEXT,\n"
    "  suite TEXT,\n"
    "  reused INTEGER NOT NULL DEFAULT 0,\n"
    "  error TEXT,\n"
    "  findings TEXT,\n"
    "  notes TEXT);\n"
    "CREATE INDEX jobs_by_status ON jobs (status);\n"
    "CREATE INDEX jobs_by_end ON jobs (finished);\n"
    "CREATE TRIGGER job_holds AFTER INSERT ON jobs BEGIN\n"
    "  UPDATE blobs SET holders = holders + 1\n"
    "  WHERE key IN (new.specification_text, new.purpose_text); END;\n"
    "CREATE TRIGGER job_releases AFTER DELETE ON jobs BEGIN\n"
    "  UPDATE blobs SET holders = holders - 1\n"
    "  WHERE key IN (old.specification_text, old.purpose_text); END;",

    "CREATE TABLE suites (\n"
    "  key INTEGER PRIMARY KEY AUTOINCREMENT,\n"
    "  id TEXT NOT NULL UNIQUE,\n"
    "  created INTEGER NOT NULL,\n"
    "  job TEXT NOT NULL,\n"
    "  text TEXT NOT NULL);",

    /* `data` holds the product, the tester and the ranks. A `deleted` strategy stays for as long as
     * it has runs. */
    "CREATE TABLE strategies (\n"
    "  key INTEGER PRIMARY KEY AUTOINCREMENT,\n"
    "  id TEXT NOT NULL UNIQUE,\n"
    "  created INTEGER NOT NULL,\n"
    "  deleted INTEGER NOT NULL DEFAULT 0,\n"
    "  job TEXT NOT NULL,\n"
    "  suite TEXT,\n"
    "  fingerprint TEXT,\n"
    "  data INTEGER NOT NULL,\n"
    "  specification_text INTEGER NOT NULL,\n"
    "  purpose_text INTEGER,\n"
    "  summary TEXT NOT NULL);\n"
    "CREATE INDEX strategies_by_suite ON strategies (suite);\n"
    "CREATE INDEX strategies_by_fingerprint ON strategies (fingerprint);\n"
    "CREATE TRIGGER strategy_holds AFTER INSERT ON strategies BEGIN\n"
    "  UPDATE blobs SET holders = holders + 1\n"
    "  WHERE key IN (new.data, new.specification_text, new.purpose_text); END;\n"
    "CREATE TRIGGER strategy_releases AFTER DELETE ON strategies BEGIN\n"
    "  UPDATE blobs SET holders = holders - 1\n"
    "  WHERE key IN (old.data, old.specification_text, old.purpose_text); END;\n"
    "CREATE TRIGGER strategy_goes AFTER UPDATE OF deleted ON strategies\n"
    "  WHEN new.deleted AND NOT EXISTS (SELECT 1 FROM runs WHERE strategy = new.id) BEGIN\n"
    "  DELETE FROM strategies WHERE key = new.key; END;",

    /* Times of a model are in ticks. No index covers `updated`, which every step changes. */
    "CREATE TABLE runs (\n"
    "  key INTEGER PRIMARY KEY AUTOINCREMENT,\n"
    "  id TEXT NOT NULL UNIQUE,\n"
    "  created INTEGER NOT NULL,\n"
    "  updated INTEGER NOT NULL,\n"
    "  strategy TEXT NOT NULL REFERENCES strategies (id),\n"
    "  tolerance INTEGER NOT NULL,\n"
    "  steps INTEGER NOT NULL DEFAULT 0,\n"
    "  verdict TEXT NOT NULL);\n"
    "CREATE INDEX runs_by_strategy ON runs (strategy);\n"
    "CREATE INDEX runs_by_start ON runs (created);\n"
    "CREATE TRIGGER last_run_goes AFTER DELETE ON runs\n"
    "  WHEN NOT EXISTS (SELECT 1 FROM runs WHERE strategy = old.strategy) BEGIN\n"
    "  DELETE FROM strategies WHERE id = old.strategy AND deleted; END;\n"
    "CREATE TABLE steps (\n"
    "  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,\n"
    "  step INTEGER NOT NULL,\n"
    "  delay INTEGER NOT NULL,\n"
    "  action TEXT,\n"
    "  PRIMARY KEY (run, step)) WITHOUT ROWID;",
    NULL,
};

static const char *const with_names[] = {
    "ALTER TABLE jobs ADD COLUMN specification_name TEXT;\n"
    "ALTER TABLE jobs ADD COLUMN purpose_name TEXT;\n"
    "ALTER TABLE strategies ADD COLUMN specification_name TEXT;\n"
    "ALTER TABLE strategies ADD COLUMN purpose_name TEXT;",
    NULL,
};

/* An online run has no strategy, and holds the texts of its specification and purpose as a job
 * does. A column cannot lose its NOT NULL, so `strategy` is replaced. Building the table anew would
 * delete the steps along with the old one. */
static const char *const with_online_runs[] = {
    "DROP TRIGGER last_run_goes;\n"
    "DROP TRIGGER strategy_goes;\n"
    "DROP INDEX runs_by_strategy;\n"
    "ALTER TABLE runs RENAME COLUMN strategy TO old_strategy;\n"
    "ALTER TABLE runs ADD COLUMN strategy TEXT REFERENCES strategies (id);\n"
    "UPDATE runs SET strategy = old_strategy;\n"
    "ALTER TABLE runs DROP COLUMN old_strategy;\n"
    "CREATE INDEX runs_by_strategy ON runs (strategy);\n"
    "CREATE TRIGGER strategy_goes AFTER UPDATE OF deleted ON strategies\n"
    "  WHEN new.deleted AND NOT EXISTS (SELECT 1 FROM runs WHERE strategy = new.id) BEGIN\n"
    "  DELETE FROM strategies WHERE key = new.key; END;\n"
    "CREATE TRIGGER last_run_goes AFTER DELETE ON runs\n"
    "  WHEN NOT EXISTS (SELECT 1 FROM runs WHERE strategy = old.strategy) BEGIN\n"
    "  DELETE FROM strategies WHERE id = old.strategy AND deleted; END;",

    "ALTER TABLE runs ADD COLUMN attempts INTEGER NOT NULL DEFAULT 0;\n"
    "ALTER TABLE runs ADD COLUMN seed INTEGER NOT NULL DEFAULT 0;\n"
    "ALTER TABLE runs ADD COLUMN specification TEXT;\n"
    "ALTER TABLE runs ADD COLUMN purpose TEXT;\n"
    "ALTER TABLE runs ADD COLUMN specification_name TEXT;\n"
    "ALTER TABLE runs ADD COLUMN purpose_name TEXT;\n"
    "ALTER TABLE runs ADD COLUMN specification_text INTEGER;\n"
    "ALTER TABLE runs ADD COLUMN purpose_text INTEGER;\n"
    "CREATE TRIGGER run_holds AFTER INSERT ON runs BEGIN\n"
    "  UPDATE blobs SET holders = holders + 1\n"
    "  WHERE key IN (new.specification_text, new.purpose_text); END;\n"
    "CREATE TRIGGER run_releases AFTER DELETE ON runs BEGIN\n"
    "  UPDATE blobs SET holders = holders - 1\n"
    "  WHERE key IN (old.specification_text, old.purpose_text); END;",

    "ALTER TABLE jobs ADD COLUMN tolerance INTEGER NOT NULL DEFAULT 0;\n"
    "ALTER TABLE jobs ADD COLUMN result TEXT;",
    NULL,
};

static const char *const fourth_schema[] = {
    /* A `deleted` run stays until its steps have been removed, a few at a time. */
    "ALTER TABLE runs ADD COLUMN deleted INTEGER NOT NULL DEFAULT 0;\n"
    "CREATE INDEX runs_deleted ON runs (deleted) WHERE deleted;",

    /* The edition that a text is read by: see schema/edition.h. */
    "ALTER TABLE blobs ADD COLUMN edition INTEGER NOT NULL DEFAULT 1;",
    NULL,
};

static const Migration steps[] = {
    {first_schema}, {with_names}, {with_online_runs}, {fourth_schema}};

const Migrations store_migrations = {steps, COUNT_OF(steps)};

static bool is_database(Connection *connection) {
    return sqlite3_exec(connection->database, "PRAGMA schema_version", NULL, NULL, NULL) !=
           SQLITE_NOTADB;
}

static bool is_empty(Connection *connection) {
    return sql_number(connection, "SELECT count(*) FROM sqlite_master", NO_VALUES) == 0;
}

uint32_t schema_version(Connection *connection, const char *path, uint32_t known) {
    if (!is_database(connection))
        failure_raise(FAILURE_INPUT, "%s is not a Tactus database, nor any SQLite database", path);
    int64_t owner = sql_number(connection, "PRAGMA application_id", NO_VALUES);
    int64_t version = sql_number(connection, "PRAGMA user_version", NO_VALUES);
    if (owner == 0 && version == 0 && is_empty(connection))
        return 0;
    if (owner != APPLICATION_ID || version < 1)
        failure_raise(FAILURE_INPUT, "%s is not a Tactus database: it belongs to another program",
                      path);
    if (version > known)
        failure_raise(FAILURE_INPUT,
                      "%s was written by a newer version of Tactus: its schema version is %lld, "
                      "and version " TACTUS_VERSION " reads up to %u; upgrade Tactus",
                      path, (long long)version, known);
    return (uint32_t)version;
}

void schema_migrate(Connection *connection, uint32_t version, Migrations migrations) {
    if (version == migrations.count)
        return;
    sql_script(connection, "BEGIN IMMEDIATE");
    for (; version < migrations.count; version++)
        for (const char *const *script = migrations.items[version].scripts; *script; script++)
            sql_script(connection, *script);
    char stamp[96];
    snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %u; COMMIT",
             APPLICATION_ID, version);
    sql_script(connection, stamp);
}
