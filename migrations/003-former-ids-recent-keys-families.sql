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

-- Families. From this format on, `changes.entity` may be 3, and `decisions.level` and `retired_ids.level` "family".

-- What is kept of each company to find its family by, and the blocks that this puts it in. See src/match/family.
CREATE TABLE kins (
  company_id INTEGER PRIMARY KEY,
  kin TEXT NOT NULL
) STRICT;

CREATE TABLE family_blocks (
  block INTEGER NOT NULL,
  company_id INTEGER NOT NULL,
  PRIMARY KEY (block, company_id)
) STRICT, WITHOUT ROWID;

-- As `FamilyLink` in src/model/family.ts.
CREATE TABLE family_links (
  block INTEGER NOT NULL,
  tie INTEGER NOT NULL,
  a INTEGER NOT NULL,
  b INTEGER NOT NULL,
  reason TEXT NOT NULL,
  PRIMARY KEY (block, a, b)
) STRICT, WITHOUT ROWID;
CREATE INDEX family_links_by_a ON family_links (a);
CREATE INDEX family_links_by_b ON family_links (b);

-- A source's statement of a parent: by a record, which is the child, or by a row of a file of relations.
CREATE TABLE claims (
  id INTEGER PRIMARY KEY,
  source_id INTEGER NOT NULL,
  record_id INTEGER UNIQUE,
  child_id TEXT NOT NULL,
  child_name TEXT NOT NULL,
  parent_id TEXT NOT NULL,
  parent_name TEXT NOT NULL,
  rank INTEGER NOT NULL,
  -- The rest is worked out: the companies that it names, what stands for a parent that is missing, and the outcome.
  child INTEGER,
  parent INTEGER,
  missing TEXT,
  is_stranger INTEGER NOT NULL DEFAULT 0,
  status TEXT NOT NULL DEFAULT 'new'
) STRICT;
CREATE INDEX claims_by_child ON claims (child) WHERE child IS NOT NULL;
CREATE INDEX claims_by_parent ON claims (parent) WHERE parent IS NOT NULL;
CREATE INDEX claims_by_missing ON claims (missing) WHERE missing IS NOT NULL;
CREATE INDEX claims_by_status ON claims (status);
CREATE INDEX claims_of_files ON claims (source_id) WHERE record_id IS NULL;

-- Hashes of the keys, numbers and names that a claim mentions. A record that has one may change what the claim names.
CREATE TABLE claim_handles (
  handle INTEGER NOT NULL,
  claim_id INTEGER NOT NULL,
  PRIMARY KEY (handle, claim_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX claim_handles_by_claim ON claim_handles (claim_id);

-- The companies that hold the records of each decision about families that is in force.
CREATE TABLE family_sides (
  decision_id INTEGER NOT NULL,
  side INTEGER NOT NULL,
  company_id INTEGER NOT NULL,
  records INTEGER NOT NULL,
  PRIMARY KEY (decision_id, side, company_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX family_sides_by_company ON family_sides (company_id);

CREATE TABLE families (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  companies INTEGER NOT NULL
) STRICT;
CREATE INDEX families_by_size ON families (companies DESC);

CREATE TABLE family_members (
  company_id INTEGER PRIMARY KEY,
  family_id INTEGER NOT NULL,
  parent_id INTEGER
) STRICT;
CREATE INDEX family_members_by_family ON family_members (family_id);

-- The family that a company was in when that ended, so that it gets its id back if it forms again.
CREATE TABLE former_families (
  company_id INTEGER PRIMARY KEY,
  family_id INTEGER NOT NULL
) STRICT;
