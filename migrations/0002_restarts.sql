-- How often the job has been resumed since it last made progress, or since the service last stopped cleanly.
ALTER TABLE jobs ADD COLUMN restarts INTEGER NOT NULL DEFAULT 0;
