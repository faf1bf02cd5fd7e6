-- As a desktop tool, Django and Rails would each write a part of it.
CREATE TABLE [Artist] (
  [ArtistId] INTEGER NOT NULL,
  [Name] NVARCHAR(120) COLLATE NOCASE UNIQUE,
  CONSTRAINT [PK_Artist] PRIMARY KEY ([ArtistId])
);
CREATE TABLE "shop_album" (
  "id" integer NOT NULL PRIMARY KEY AUTOINCREMENT,
  "title" varchar NOT NULL DEFAULT 'it''s new',
  "stock" integer unsigned NOT NULL DEFAULT 0 CHECK ("stock" >= 0),
  "price" decimal(8,2) DEFAULT 9.90,
  "is_live" BOOLEAN DEFAULT 0,
  "is_shown" boolean DEFAULT TRUE NOT NULL,
  "added" DATETIME DEFAULT (datetime('now')),
  "added_text" TEXT DEFAULT CURRENT_TIMESTAMP,
  "added_seconds" INTEGER DEFAULT (strftime('%s', 'now')),
  "token" TEXT DEFAULT (sqlite_version()),
  "worth" REAL GENERATED ALWAYS AS (stock * 2) STORED,
  "artist_id" integer REFERENCES artist DEFERRABLE INITIALLY DEFERRED,
  CONSTRAINT sane CHECK (length(title) > 0 AND price BETWEEN 0 AND 1000)
);
CREATE INDEX album_title ON shop_album (title DESC, price);
CREATE INDEX album_lower ON shop_album (lower(title));
CREATE UNIQUE INDEX album_one_live ON shop_album (artist_id) WHERE is_live = 1;
CREATE TABLE tag (slug TEXT PRIMARY KEY, kind TEXT CHECK (kind IN ('a', 'b')), CONSTRAINT sane CHECK (slug <> '')) WITHOUT ROWID;
CREATE TABLE event (at INTEGER, seen DATETIME DEFAULT CURRENT_TIMESTAMP, anything, cost MONEY, code VARCHAR(2), slug TEXT REFERENCES tag (slug) ON DELETE CASCADE);
CREATE TABLE hen (id INTEGER PRIMARY KEY, egg_id INT REFERENCES egg (id));
CREATE TABLE egg (id INTEGER PRIMARY KEY, hen_id INT CONSTRAINT laid_by REFERENCES hen (id));
CREATE VIEW stocked AS SELECT a.title, r.Name AS artist, a.stock / 2 AS pairs FROM shop_album a JOIN Artist r ON r.ArtistId = a.artist_id WHERE a.stock > 0;
CREATE VIEW counted (who, n) AS WITH s AS (SELECT artist FROM stocked) SELECT artist, count(*) FROM s GROUP BY artist;
CREATE VIEW own_only AS SELECT name FROM sqlite_master;
CREATE VIEW upon_own AS SELECT name FROM own_only;
INSERT INTO Artist VALUES (1, 'Abba');
INSERT INTO shop_album (title, stock, artist_id, is_live) VALUES ('Gold', 5, 1, 1);
INSERT INTO tag VALUES ('pop', 'a');
INSERT INTO event VALUES (1700000000000, 1700000000, 7, 1.5, 'long', 'pop'), (1, NULL, 'seven', 2, 'ok', NULL);
INSERT INTO hen VALUES (1, NULL);
INSERT INTO egg VALUES (1, 1);
UPDATE hen SET egg_id = 1;
CREATE TRIGGER tag_gone AFTER DELETE ON tag BEGIN DELETE FROM event WHERE slug IS NULL; END;
