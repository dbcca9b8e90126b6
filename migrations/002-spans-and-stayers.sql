-- Like records and locations, companies with consecutive ids are created by one row of `changes`.
DROP INDEX changes_by_company;
CREATE INDEX changes_by_company ON changes (entity_id) WHERE entity = 0 AND kind > 0;
CREATE INDEX changes_creating_companies ON changes (entity_id) WHERE entity = 0 AND kind = 0;

-- Side 1 of a company's split is every other record of the company, and a chain has too many to write down each time.
-- So the decision names the company, and stands for those of its records that joined it before. See src/store/stayers.ts.
ALTER TABLE decisions ADD COLUMN rest_of_company INTEGER;
CREATE INDEX decisions_by_rest ON decisions (rest_of_company) WHERE rest_of_company IS NOT NULL;

-- How many records the decision names, in either way.
ALTER TABLE decisions ADD COLUMN record_count INTEGER NOT NULL DEFAULT 0;
UPDATE decisions SET record_count = (SELECT count(*) FROM decision_records WHERE decision_id = decisions.id);

-- The last decision that had been made when the record joined its company, or was last written into its decisions.
ALTER TABLE members ADD COLUMN joined_after INTEGER NOT NULL DEFAULT 0;

-- A record is written into the decisions that stood for it when they cease to: as it moves, or is deleted.
CREATE TRIGGER name_moving_stayer BEFORE UPDATE OF joined_after ON members WHEN new.joined_after > old.joined_after
BEGIN
  INSERT INTO decision_records (decision_id, source, key, side)
  SELECT decisions.id, sources.name, records.key, 1
  FROM decisions CROSS JOIN records CROSS JOIN sources
  WHERE rest_of_company = old.company_id AND decisions.id > old.joined_after
    AND records.id = old.record_id AND sources.id = records.source_id;
END;

CREATE TRIGGER name_deleted_stayer BEFORE DELETE ON records
BEGIN
  UPDATE members SET joined_after = (SELECT coalesce(max(id), 0) FROM decisions) WHERE record_id = old.id;
END;
