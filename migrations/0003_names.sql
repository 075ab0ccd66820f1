-- The name that the user gave the job, if any.
ALTER TABLE jobs ADD COLUMN name TEXT;

-- The whole request of a job whose own column has only a count and a digest in place of its long lists. It stands apart,
-- as a job's row is written again with every slice of its work.
CREATE TABLE long_requests (
    job     INTEGER PRIMARY KEY REFERENCES jobs (number) ON DELETE CASCADE,
    request TEXT NOT NULL
) STRICT;
