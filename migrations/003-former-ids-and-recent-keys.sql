-- Where records stood before a run that deleted some, so that all get their ids back if those return.
-- A row is of a record that the run deleted, or of one that it moved. See src/engine/local/resolve/homecoming.ts.
CREATE TABLE former_ids (
  source TEXT NOT NULL,
  key TEXT NOT NULL,
  run_id INTEGER NOT NULL,
  company_id INTEGER NOT NULL,
  location_id INTEGER NOT NULL,
  -- Only for a deleted record: as in `records`, and hashes of its identifying values, which tell it from another with its key.
  content_key TEXT,
  marks TEXT,
  PRIMARY KEY (source, key, run_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX former_ids_by_content_key ON former_ids (source, content_key) WHERE content_key IS NOT NULL;

-- The order of day and month, where the values showed it.
ALTER TABLE layouts ADD COLUMN dates TEXT;

-- From this format on, `changes.kind` may be 5: the creation of a group under an id that it had before.

-- See src/store/outlines.ts.
CREATE TABLE outline_blocks (
  block INTEGER PRIMARY KEY,
  outlines BLOB NOT NULL
) STRICT;

-- What small loads have changed in `key_pages`, and is not merged into them yet. See src/store/key-index/recent-keys.ts.
CREATE TABLE recent_keys (
  sheaf INTEGER PRIMARY KEY,
  patches BLOB NOT NULL
) STRICT;
