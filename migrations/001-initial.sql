-- What was given: it is never derived from anything else.

CREATE TABLE settings (
  name TEXT PRIMARY KEY,
  value TEXT NOT NULL
) STRICT, WITHOUT ROWID;

CREATE TABLE sources (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL UNIQUE,
  records INTEGER NOT NULL DEFAULT 0
) STRICT;

-- One row for each header that a source has been loaded with, and what was detected from it.
CREATE TABLE layouts (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  source_id INTEGER NOT NULL,
  columns TEXT NOT NULL,
  mapping TEXT NOT NULL,
  key_column INTEGER
) STRICT;

CREATE TABLE records (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  source_id INTEGER NOT NULL,
  key TEXT NOT NULL,
  -- Set where a row with no id was edited and kept its key: the key that its content would get today.
  content_key TEXT,
  content_hash INTEGER NOT NULL,
  layout_id INTEGER NOT NULL,
  -- The row as it was read: a JSON array in the order of the layout's columns.
  cells TEXT NOT NULL
) STRICT;
CREATE UNIQUE INDEX records_by_key ON records (source_id, key);
CREATE INDEX records_by_content_key ON records (source_id, content_key) WHERE content_key IS NOT NULL;

CREATE TABLE rejects (
  source_id INTEGER NOT NULL,
  file TEXT NOT NULL,
  line INTEGER NOT NULL,
  cause TEXT NOT NULL,
  text TEXT NOT NULL,
  UNIQUE (source_id, file, line, text)
) STRICT;

CREATE TABLE decisions (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  -- Tells a decision that is imported twice.
  uuid TEXT NOT NULL UNIQUE,
  kind TEXT NOT NULL,
  level TEXT NOT NULL,
  together TEXT,
  apart TEXT,
  field TEXT,
  value TEXT,
  -- For a decision that sets a field: the group that holds most of its records.
  target_id INTEGER,
  summary TEXT NOT NULL,
  author TEXT NOT NULL,
  note TEXT NOT NULL,
  created_at TEXT NOT NULL,
  supersedes TEXT NOT NULL,
  undone_at TEXT,
  undone_by TEXT
) STRICT;
CREATE INDEX decisions_by_target ON decisions (level, target_id) WHERE target_id IS NOT NULL;

-- Records are named by source and key, so that a decision outlives their deletion and return.
CREATE TABLE decision_records (
  decision_id INTEGER NOT NULL,
  source TEXT NOT NULL,
  key TEXT NOT NULL,
  side INTEGER NOT NULL,
  PRIMARY KEY (decision_id, side, source, key)
) STRICT, WITHOUT ROWID;
CREATE INDEX decision_records_by_record ON decision_records (source, key);

CREATE TABLE tokens (
  name TEXT PRIMARY KEY,
  role TEXT NOT NULL,
  -- SHA-256 of the secret, which is never stored.
  hash TEXT NOT NULL UNIQUE,
  created_at TEXT NOT NULL
) STRICT;

-- What was resolved. Apart from the ids, it follows from the tables above.

-- Which records hold which hashed values: see src/match/key-index.ts.
CREATE TABLE key_pages (
  page INTEGER PRIMARY KEY,
  entries BLOB NOT NULL
) STRICT;

-- Scores are log-odds. Evidence is `finding:company weight:location weight`, separated by spaces.
CREATE TABLE edges (
  a INTEGER NOT NULL,
  b INTEGER NOT NULL,
  company_score REAL NOT NULL,
  location_score REAL NOT NULL,
  company_status TEXT NOT NULL,
  location_status TEXT NOT NULL,
  tie TEXT NOT NULL,
  evidence TEXT NOT NULL,
  PRIMARY KEY (a, b)
) STRICT, WITHOUT ROWID;
CREATE INDEX edges_by_b ON edges (b);

CREATE TABLE members (
  record_id INTEGER PRIMARY KEY,
  source_id INTEGER NOT NULL,
  location_id INTEGER NOT NULL,
  company_id INTEGER NOT NULL,
  part_id INTEGER,
  fusion_rank INTEGER NOT NULL
) STRICT;
CREATE INDEX members_by_location ON members (location_id);
CREATE INDEX members_by_company ON members (company_id, source_id, fusion_rank);

-- The records of a company that are linked to the same hubs: see src/cluster/parts.ts.
CREATE TABLE parts (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  signature TEXT NOT NULL UNIQUE,
  company_id INTEGER NOT NULL,
  records INTEGER NOT NULL,
  locations INTEGER NOT NULL
) STRICT;

CREATE TABLE part_hubs (
  hub TEXT NOT NULL,
  part_id INTEGER NOT NULL,
  PRIMARY KEY (hub, part_id)
) STRICT, WITHOUT ROWID;

-- `fields` is a JSON array in the order of FIELDS in src/model/fields.ts, with 0 for a missing value.
-- `sample_digest` tells whether the records that a large group was fused from are still the same.
CREATE TABLE companies (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  records INTEGER NOT NULL,
  locations INTEGER NOT NULL,
  fields TEXT NOT NULL,
  sample_digest INTEGER
) STRICT;
CREATE INDEX companies_by_size ON companies (records DESC);

CREATE TABLE locations (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  records INTEGER NOT NULL,
  company_id INTEGER NOT NULL,
  fields TEXT NOT NULL,
  sample_digest INTEGER
) STRICT;
CREATE INDEX locations_by_company ON locations (company_id);

CREATE VIRTUAL TABLE company_search USING fts5 (name, aliases, content = '', contentless_delete = 1, tokenize = 'ascii');

-- What happened.

CREATE TABLE retired_ids (
  level TEXT NOT NULL,
  id INTEGER NOT NULL,
  -- Null where the last record was deleted.
  successor_id INTEGER,
  PRIMARY KEY (level, id)
) STRICT, WITHOUT ROWID;

CREATE TABLE deleted_records (
  id INTEGER PRIMARY KEY,
  source TEXT NOT NULL,
  key TEXT NOT NULL
) STRICT;

CREATE TABLE runs (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  kind TEXT NOT NULL,
  description TEXT NOT NULL,
  started_at TEXT NOT NULL,
  milliseconds INTEGER NOT NULL,
  -- The run's changes are those after the previous run's last change, up to and with this one.
  last_change INTEGER NOT NULL,
  tally TEXT NOT NULL
) STRICT;
CREATE INDEX runs_by_change ON runs (last_change);

-- entity: 0 company, 1 location, 2 record. kind: 0 created, 1 updated, 2 merged, 3 split, 4 deleted.
-- A row stands for `span` changes: the same change to that many consecutive ids, from `entity_id`. `id` numbers the last.
CREATE TABLE changes (
  id INTEGER PRIMARY KEY,
  span INTEGER NOT NULL,
  entity INTEGER NOT NULL,
  kind INTEGER NOT NULL,
  entity_id INTEGER NOT NULL,
  other_id INTEGER,
  -- For an update: the fields that changed, separated by spaces.
  fields TEXT
) STRICT;
CREATE INDEX changes_by_company ON changes (entity_id) WHERE entity = 0;
CREATE INDEX changes_by_other_company ON changes (other_id) WHERE entity = 0 AND other_id IS NOT NULL;

-- Tables of facts and links. The rows of each are in a table of its own, `attached_ID`, with the columns c0, c1 and so on.
CREATE TABLE attachments (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL UNIQUE COLLATE NOCASE,
  kind TEXT NOT NULL,
  -- The source whose records the rows point at. A name, so that the source can be removed and loaded again.
  source TEXT,
  -- JSON: each column's name and type, and the position of the column that has each role.
  columns TEXT NOT NULL,
  roles TEXT NOT NULL
) STRICT;

CREATE TABLE attachment_rejects (
  attachment_id INTEGER NOT NULL,
  file TEXT NOT NULL,
  line INTEGER NOT NULL,
  cause TEXT NOT NULL,
  text TEXT NOT NULL
) STRICT;

-- What an embedding model gave for a name: 32-bit floats, and the sketch of them that is compared.
CREATE TABLE embeddings (
  model TEXT NOT NULL,
  text TEXT NOT NULL,
  sketch TEXT NOT NULL,
  vector BLOB NOT NULL,
  UNIQUE (model, text)
) STRICT;
