CREATE TYPE rating AS ENUM ('G', 'PG', 'R');
DROP DOMAIN IF EXISTS release_year;
CREATE DOMAIN release_year AS integer CHECK (VALUE >= 1901);
CREATE TABLE studio (id serial PRIMARY KEY, name text COLLATE "C" NOT NULL UNIQUE, code char(3));
CREATE TABLE film (
  id bigint GENERATED ALWAYS AS IDENTITY CONSTRAINT film_key PRIMARY KEY,
  title varchar(80) NOT NULL DEFAULT 'untitled',
  status varchar(10) DEFAULT 'new' CHECK (status IN ('new', 'old')),
  rating rating DEFAULT 'G',
  made release_year,
  rate numeric(4, 2) NOT NULL DEFAULT 4.99 CONSTRAINT positive CHECK (rate > 0),
  balance integer DEFAULT -1,
  doubled numeric(6, 2) GENERATED ALWAYS AS (rate * 2) STORED,
  is_shown boolean DEFAULT true,
  features text[] DEFAULT '{}',
  details jsonb DEFAULT '{"a": 1}',
  token uuid DEFAULT gen_random_uuid(),
  changed timestamptz DEFAULT now(),
  studio_id integer REFERENCES studio ON DELETE SET NULL DEFERRABLE INITIALLY DEFERRED,
  CONSTRAINT one_title UNIQUE (title, studio_id) DEFERRABLE
);
CREATE INDEX film_title ON film (title DESC NULLS LAST, rate) INCLUDE (made);
CREATE INDEX film_lower ON film (lower(title)) WHERE is_shown;
CREATE INDEX film_prefix ON film (title text_pattern_ops);
CREATE INDEX film_details ON film USING gin (details);
CREATE TABLE payment (paid date NOT NULL, amount integer CONSTRAINT positive CHECK (amount > 0)) PARTITION BY RANGE (paid);
CREATE TABLE payment_2024 PARTITION OF payment FOR VALUES FROM ('2024-01-01') TO ('2025-01-01');
CREATE TABLE booking (during int4range, EXCLUDE USING gist (during WITH &&));
CREATE TABLE hen (id integer PRIMARY KEY, egg_id integer);
CREATE TABLE egg (id integer PRIMARY KEY, hen_id integer REFERENCES hen);
ALTER TABLE hen ADD FOREIGN KEY (egg_id) REFERENCES egg;
CREATE VIEW shown AS SELECT f.title, s.name AS studio FROM film f LEFT JOIN studio s ON s.id = f.studio_id WHERE f.is_shown;
CREATE MATERIALIZED VIEW counted AS SELECT studio, count(*) AS n FROM shown GROUP BY studio;
CREATE OR REPLACE FUNCTION touch() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN NEW.changed = now(); RETURN NEW; END$$;
CREATE TRIGGER touched BEFORE UPDATE ON film FOR EACH ROW EXECUTE FUNCTION touch();
