-- Like records and locations, companies with consecutive ids are created by one row of `changes`.
DROP INDEX changes_by_company;
CREATE INDEX changes_by_company ON changes (entity_id) WHERE entity = 0 AND kind > 0;
CREATE INDEX changes_creating_companies ON changes (entity_id) WHERE entity = 0 AND kind = 0;
