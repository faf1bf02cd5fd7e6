CREATE TABLE studio (
  id int unsigned NOT NULL AUTO_INCREMENT PRIMARY KEY,
  name varchar(50) COLLATE utf8mb4_bin NOT NULL UNIQUE,
  code char(3),
  KEY by_name (code)
);
CREATE TABLE film (
  id bigint unsigned NOT NULL AUTO_INCREMENT PRIMARY KEY,
  title varchar(80) NOT NULL DEFAULT 'untitled',
  plot mediumtext,
  status varchar(10) DEFAULT 'new' CHECK (status IN ('new', 'old')),
  rating enum('G', 'PG', 'R') DEFAULT 'G',
  features set('Trailers', 'Scenes') DEFAULT 'Scenes',
  made year,
  views int unsigned DEFAULT 0,
  rate decimal(4, 2) NOT NULL DEFAULT 4.99,
  doubled decimal(6, 2) GENERATED ALWAYS AS (rate * 2) STORED,
  is_shown boolean DEFAULT true,
  details json,
  changed timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP ON UPDATE CURRENT_TIMESTAMP,
  studio_id int unsigned,
  CONSTRAINT positive CHECK (rate > 0),
  CONSTRAINT fk_film_studio FOREIGN KEY (studio_id) REFERENCES studio (id) ON DELETE SET NULL,
  UNIQUE KEY one_title (title, studio_id),
  KEY by_name (title DESC),
  KEY studio (plot(20)),
  FULLTEXT KEY words (title, plot)
);
CREATE TABLE hen (id int PRIMARY KEY, egg_id int);
CREATE TABLE egg (id int PRIMARY KEY, hen_id int, FOREIGN KEY (hen_id) REFERENCES hen (id));
ALTER TABLE hen ADD FOREIGN KEY (egg_id) REFERENCES egg (id);
CREATE VIEW shown AS SELECT f.title, s.name AS studio FROM film f LEFT JOIN studio s ON s.id = f.studio_id WHERE f.is_shown;
CREATE VIEW counted (studio, n) AS SELECT studio, count(*) FROM shown GROUP BY studio;
