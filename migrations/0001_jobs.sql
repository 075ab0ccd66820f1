-- Sweeps and searches. Times are milliseconds since 1970, UTC.
CREATE TABLE jobs (
    -- The order of submission. Never reused, so a cursor stays valid after deletions.
    number          INTEGER PRIMARY KEY AUTOINCREMENT,
    id              TEXT NOT NULL UNIQUE,
    kind            TEXT NOT NULL,
    -- The body that was submitted, as JSON with sorted keys.
    request         TEXT NOT NULL,
    idempotency_key TEXT UNIQUE,
    -- The version of the program that computed the results.
    version         TEXT NOT NULL,
    state           TEXT NOT NULL CHECK (state IN ('queued', 'running', 'succeeded', 'failed', 'cancelled')),
    completed       INTEGER NOT NULL DEFAULT 0,
    total           INTEGER NOT NULL,
    seconds_left    REAL,
    -- Where the work goes on from. It changes in the same transaction as the results.
    checkpoint      TEXT,
    -- JSON: what is known of the job as a whole, such as its impossible combinations.
    findings        TEXT NOT NULL,
    error_code      TEXT,
    error_detail    TEXT,
    created_at      INTEGER NOT NULL,
    started_at      INTEGER,
    finished_at     INTEGER
) STRICT;

CREATE INDEX jobs_by_state ON jobs (state);

CREATE TABLE results (
    job      INTEGER NOT NULL REFERENCES jobs (number) ON DELETE CASCADE,
    -- A sweep's combination, or a search's rank.
    position INTEGER NOT NULL,
    -- JSON: the row as clients get it.
    result   TEXT NOT NULL,
    PRIMARY KEY (job, position)
) STRICT;
