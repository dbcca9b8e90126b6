-- From this format on, `decisions.kind` may be 'ignore': its `field` and `value` are no evidence, and it names no record.
CREATE INDEX decisions_ignoring ON decisions (id) WHERE kind = 'ignore' AND undone_at IS NULL;

-- For a decision that sets an address which a location has: that one's other fields, as a JSON object.
ALTER TABLE decisions ADD COLUMN along TEXT;

-- Questions of the review queue that were put aside, each by the ids of its two records.
CREATE TABLE skipped_questions (
  level TEXT NOT NULL,
  a INTEGER NOT NULL,
  b INTEGER NOT NULL,
  PRIMARY KEY (level, a, b)
) STRICT, WITHOUT ROWID;

-- Runs of decisions that were made by one answer.
CREATE TABLE decision_batches (
  first_id INTEGER PRIMARY KEY,
  last_id INTEGER NOT NULL
) STRICT;
