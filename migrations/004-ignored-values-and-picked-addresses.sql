-- From this format on, `decisions.kind` may be 'ignore': its `field` and `value` are no evidence, and it names no record.
CREATE INDEX decisions_ignoring ON decisions (id) WHERE kind = 'ignore' AND undone_at IS NULL;

-- For a decision that sets an address which a location has: that one's other fields, as a JSON object.
ALTER TABLE decisions ADD COLUMN along TEXT;
