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

-- Each is an `IdHistory` of src/cluster/lasting-ids.ts, or null for one that has been in its group from the start.
ALTER TABLE members ADD COLUMN company_ids TEXT;
ALTER TABLE members ADD COLUMN location_ids TEXT;
CREATE INDEX members_with_histories ON members (company_id) WHERE company_ids IS NOT NULL;

-- The same for companies in families. A company that is in none, or is gone, keeps its row.
CREATE TABLE family_id_histories (
  company_id INTEGER PRIMARY KEY,
  ids TEXT NOT NULL
) STRICT;
INSERT INTO family_id_histories
SELECT company_id, family_id || ':0' FROM former_families WHERE company_id NOT IN (SELECT company_id FROM family_members);
DROP TABLE former_families;

-- Deleted records, so that each gets its ids back if it returns. `marks` tell it from another business with its key.
CREATE TABLE tombstones (
  source TEXT NOT NULL,
  key TEXT NOT NULL,
  content_key TEXT,
  record_id INTEGER,
  marks TEXT NOT NULL,
  company_ids TEXT NOT NULL,
  location_ids TEXT NOT NULL,
  PRIMARY KEY (source, key)
) STRICT, WITHOUT ROWID;
CREATE INDEX tombstones_by_content_key ON tombstones (source, content_key) WHERE content_key IS NOT NULL;
CREATE INDEX tombstones_by_record ON tombstones (record_id) WHERE record_id IS NOT NULL;
INSERT OR REPLACE INTO tombstones
SELECT source, key, content_key, NULL, marks, company_id || ':0', location_id || ':0'
FROM former_ids WHERE marks IS NOT NULL ORDER BY run_id;

-- The other rows of `former_ids` are of records that a deletion moved. Those whose group it merged keep that one's id.
CREATE TEMP VIEW moved AS
SELECT records.id, run_id, company_id, location_id FROM former_ids
JOIN sources ON name = source JOIN records ON source_id = sources.id AND records.key = former_ids.key WHERE marks IS NULL;
UPDATE members SET company_ids = format('%d:%d %d:0', members.company_id, 2 * run_id - 1, moved.company_id)
FROM moved JOIN retired_ids ON level = 'company' AND retired_ids.id = moved.company_id
WHERE moved.id = record_id AND successor_id = members.company_id;
UPDATE members SET location_ids = format('%d:%d %d:0', members.location_id, 2 * run_id - 1, moved.location_id)
FROM moved JOIN retired_ids ON level = 'location' AND retired_ids.id = moved.location_id
WHERE moved.id = record_id AND successor_id = members.location_id;
DROP VIEW moved;
DROP TABLE former_ids;

-- Who made a run, and the JSON list of the files that it read.
ALTER TABLE runs ADD COLUMN author TEXT;
ALTER TABLE runs ADD COLUMN files TEXT;
-- The records that it added have ids from the first up to the end. Null once what it replaced is no longer kept.
ALTER TABLE runs ADD COLUMN first_record INTEGER;
ALTER TABLE runs ADD COLUMN end_record INTEGER;
-- The configuration before it, if it changed that.
ALTER TABLE runs ADD COLUMN config TEXT;
ALTER TABLE runs ADD COLUMN rolled_back_by INTEGER;
CREATE INDEX runs_kept ON runs (id) WHERE first_record IS NOT NULL;

ALTER TABLE decisions ADD COLUMN run_id INTEGER;

-- For a company: a `ChangeDetail` of src/store/changes.ts, as JSON.
ALTER TABLE changes ADD COLUMN detail TEXT;

-- A record as it was before a run updated or deleted it. One that the run brought back has no key, layout or cells.
CREATE TABLE record_versions (
  run_id INTEGER NOT NULL,
  record_id INTEGER NOT NULL,
  source TEXT NOT NULL,
  key TEXT,
  content_key TEXT,
  content_hash INTEGER,
  layout_id INTEGER,
  cells TEXT,
  UNIQUE (run_id, record_id)
) STRICT;
CREATE INDEX record_versions_by_record ON record_versions (record_id, run_id);

-- The JSON of a part of a source, as it was before a run changed it. See src/store/source-versions.ts.
CREATE TABLE source_versions (
  run_id INTEGER NOT NULL,
  source TEXT NOT NULL,
  part TEXT NOT NULL,
  rows TEXT NOT NULL,
  UNIQUE (run_id, source, part)
) STRICT;

-- Hashes of an erased record's key and values, by which a load knows its row.
CREATE TABLE erasures (
  run_id INTEGER NOT NULL,
  hashes TEXT NOT NULL
) STRICT;

-- A rejected row's cells as a JSON object, where they can be told, and the id of the next record that its load added.
ALTER TABLE rejects ADD COLUMN cells TEXT;
ALTER TABLE rejects ADD COLUMN next_record INTEGER;

-- From this format on, `decisions.kind` may be 'alias': its `value` means the same as the name in `along`.
CREATE INDEX decisions_aliasing ON decisions (id) WHERE kind = 'alias' AND undone_at IS NULL;

-- The pairs of records that the latest audit drew, in the order that they are asked. The setting 'audit' has its strata.
CREATE TABLE audit_questions (
  position INTEGER PRIMARY KEY,
  stratum INTEGER NOT NULL,
  a INTEGER NOT NULL,
  b INTEGER NOT NULL,
  answer TEXT
) STRICT;

-- For rows from a workbook: the JSON list of each column's `CellType`, by which they are written back.
ALTER TABLE layouts ADD COLUMN types TEXT;
