-- aludel migration, format 1, for sqlite

-- Add the table pet

BEGIN IMMEDIATE;

CREATE TABLE pet (
  id INTEGER NOT NULL,
  name VARCHAR(9),
  PRIMARY KEY (id)
);

COMMIT;
