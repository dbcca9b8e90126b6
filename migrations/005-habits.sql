-- What a source's names show of its habits, each from 1 for a ledger to 5 for a register.
ALTER TABLE sources ADD COLUMN spelling INTEGER NOT NULL DEFAULT 3;
ALTER TABLE sources ADD COLUMN wording INTEGER NOT NULL DEFAULT 3;

-- `sampled_names` has every name of the source whose start is under this. Null until the source is next resolved.
ALTER TABLE sources ADD COLUMN sample_limit INTEGER;

-- A hash of a name's start, its key, a hash of its spelling, and how many records have it.
CREATE TABLE sampled_names (
  source_id INTEGER NOT NULL,
  start INTEGER NOT NULL,
  key TEXT NOT NULL,
  spelling INTEGER NOT NULL,
  records INTEGER NOT NULL,
  PRIMARY KEY (source_id, start, key, spelling)
) STRICT, WITHOUT ROWID;
