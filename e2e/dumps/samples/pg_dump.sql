--
-- PostgreSQL database dump
--

\restrict ojmfZh6VWxKawWDhsxfdswLfRbBktWoT291UvwtpXj5dabhWhousQw0mDvsxsZP

-- Dumped from database version 15.18 (Debian 15.18-0+deb12u1)
-- Dumped by pg_dump version 15.18 (Debian 15.18-0+deb12u1)

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

--
-- Name: zoo; Type: DATABASE; Schema: -; Owner: aludel
--

CREATE DATABASE zoo WITH TEMPLATE = template0 ENCODING = 'UTF8' LOCALE_PROVIDER = libc LOCALE = 'C';


ALTER DATABASE zoo OWNER TO aludel;

\unrestrict ojmfZh6VWxKawWDhsxfdswLfRbBktWoT291UvwtpXj5dabhWhousQw0mDvsxsZP
\connect zoo
\restrict ojmfZh6VWxKawWDhsxfdswLfRbBktWoT291UvwtpXj5dabhWhousQw0mDvsxsZP

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

--
-- Name: old; Type: SCHEMA; Schema: -; Owner: aludel
--

CREATE SCHEMA old;


ALTER SCHEMA old OWNER TO aludel;

--
-- Name: amount; Type: DOMAIN; Schema: public; Owner: aludel
--

CREATE DOMAIN public.amount AS numeric(10,2)
	CONSTRAINT amount_check CHECK ((VALUE >= (0)::numeric));


ALTER DOMAIN public.amount OWNER TO aludel;

--
-- Name: mood; Type: TYPE; Schema: public; Owner: aludel
--

CREATE TYPE public.mood AS ENUM (
    'calm',
    'it''s odd'
);


ALTER TYPE public.mood OWNER TO aludel;

--
-- Name: stamp(); Type: FUNCTION; Schema: public; Owner: aludel
--

CREATE FUNCTION public.stamp() RETURNS trigger
    LANGUAGE plpgsql
    AS $$ BEGIN NEW.since = now(); RETURN NEW; END $$;


ALTER FUNCTION public.stamp() OWNER TO aludel;

SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: keeper; Type: TABLE; Schema: old; Owner: aludel
--

CREATE TABLE old.keeper (
    name text
);


ALTER TABLE old.keeper OWNER TO aludel;

--
-- Name: names; Type: MATERIALIZED VIEW; Schema: old; Owner: aludel
--

CREATE MATERIALIZED VIEW old.names AS
 SELECT keeper.name
   FROM old.keeper
  WITH NO DATA;


ALTER TABLE old.names OWNER TO aludel;

--
-- Name: extra; Type: TABLE; Schema: public; Owner: aludel
--

CREATE TABLE public.extra (
    id uuid NOT NULL,
    tags text[],
    grid integer[],
    zoned timestamp with time zone,
    span interval,
    cost money,
    address inet,
    until date
);


ALTER TABLE public.extra OWNER TO aludel;

--
-- Name: keeper; Type: TABLE; Schema: public; Owner: aludel
--

CREATE TABLE public.keeper (
    id integer NOT NULL,
    name character varying(40) NOT NULL,
    pen_id integer,
    since timestamp without time zone DEFAULT CURRENT_TIMESTAMP
);


ALTER TABLE public.keeper OWNER TO aludel;

--
-- Name: TABLE keeper; Type: COMMENT; Schema: public; Owner: aludel
--

COMMENT ON TABLE public.keeper IS 'Who feeds';


--
-- Name: keeper_id_seq; Type: SEQUENCE; Schema: public; Owner: aludel
--

CREATE SEQUENCE public.keeper_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER TABLE public.keeper_id_seq OWNER TO aludel;

--
-- Name: keeper_id_seq; Type: SEQUENCE OWNED BY; Schema: public; Owner: aludel
--

ALTER SEQUENCE public.keeper_id_seq OWNED BY public.keeper.id;


--
-- Name: meal; Type: TABLE; Schema: public; Owner: aludel
--

CREATE TABLE public.meal (
    keeper_id integer,
    day date NOT NULL
)
PARTITION BY RANGE (day);


ALTER TABLE public.meal OWNER TO aludel;

--
-- Name: meal_2023; Type: TABLE; Schema: public; Owner: aludel
--

CREATE TABLE public.meal_2023 (
    keeper_id integer,
    day date NOT NULL
);


ALTER TABLE public.meal_2023 OWNER TO aludel;

--
-- Name: meal_2024; Type: TABLE; Schema: public; Owner: aludel
--

CREATE TABLE public.meal_2024 (
    keeper_id integer,
    day date NOT NULL
);


ALTER TABLE public.meal_2024 OWNER TO aludel;

--
-- Name: odd value; Type: TABLE; Schema: public; Owner: aludel
--

CREATE TABLE public."odd value" (
    id integer NOT NULL,
    body text,
    data bytea,
    price public.amount DEFAULT 1.50,
    big bigint,
    ratio double precision,
    day date,
    at timestamp without time zone,
    clock time without time zone,
    flag boolean,
    mood public.mood,
    doc jsonb,
    twice integer GENERATED ALWAYS AS ((id * 2)) STORED
);


ALTER TABLE public."odd value" OWNER TO aludel;

--
-- Name: pen; Type: TABLE; Schema: public; Owner: aludel
--

CREATE TABLE public.pen (
    id integer NOT NULL,
    keeper_id smallint NOT NULL
);


ALTER TABLE public.pen OWNER TO aludel;

--
-- Name: pen_id_seq; Type: SEQUENCE; Schema: public; Owner: aludel
--

ALTER TABLE public.pen ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.pen_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: staffed; Type: VIEW; Schema: public; Owner: aludel
--

CREATE VIEW public.staffed AS
 SELECT k.name,
    p.id AS pen
   FROM (public.keeper k
     JOIN public.pen p ON ((p.keeper_id = k.id)));


ALTER TABLE public.staffed OWNER TO aludel;

--
-- Name: visit; Type: TABLE; Schema: public; Owner: aludel
--

CREATE TABLE public.visit (
    n integer
);


ALTER TABLE public.visit OWNER TO aludel;

--
-- Name: visit_1; Type: TABLE; Schema: public; Owner: aludel
--

CREATE TABLE public.visit_1 (
    CONSTRAINT visit_1_n_check CHECK ((n < 10))
)
INHERITS (public.visit);


ALTER TABLE public.visit_1 OWNER TO aludel;

--
-- Name: meal_2023; Type: TABLE ATTACH; Schema: public; Owner: aludel
--

ALTER TABLE ONLY public.meal ATTACH PARTITION public.meal_2023 FOR VALUES FROM ('2023-01-01') TO ('2024-01-01');


--
-- Name: meal_2024; Type: TABLE ATTACH; Schema: public; Owner: aludel
--

ALTER TABLE ONLY public.meal ATTACH PARTITION public.meal_2024 DEFAULT;


--
-- Name: keeper id; Type: DEFAULT; Schema: public; Owner: aludel
--

ALTER TABLE ONLY public.keeper ALTER COLUMN id SET DEFAULT nextval('public.keeper_id_seq'::regclass);


--
-- Data for Name: keeper; Type: TABLE DATA; Schema: old; Owner: aludel
--

COPY old.keeper (name) FROM stdin;
Ann
\.


--
-- Data for Name: extra; Type: TABLE DATA; Schema: public; Owner: aludel
--

COPY public.extra (id, tags, grid, zoned, span, cost, address, until) FROM stdin;
a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11	{"a b",NULL,"c\\"",1}	{{1,2},{3,4}}	2023-12-31 22:30:00+00	1 day	$1,234.50	10.0.0.1	infinity
\.


--
-- Data for Name: keeper; Type: TABLE DATA; Schema: public; Owner: aludel
--

COPY public.keeper (id, name, pen_id, since) FROM stdin;
1	Zoë	1	\N
2	O'Neil	1	\N
\.


--
-- Data for Name: meal_2023; Type: TABLE DATA; Schema: public; Owner: aludel
--

COPY public.meal_2023 (keeper_id, day) FROM stdin;
1	2023-05-05
\.


--
-- Data for Name: meal_2024; Type: TABLE DATA; Schema: public; Owner: aludel
--

COPY public.meal_2024 (keeper_id, day) FROM stdin;
2	2024-05-05
\.


--
-- Data for Name: odd value; Type: TABLE DATA; Schema: public; Owner: aludel
--

COPY public."odd value" (id, body, data, price, big, ratio, day, at, clock, flag, mood, doc) FROM stdin;
1	a\tb\r\n\\.\n\\N 'q' "d"; -- 😀 %_	\\x00275c0a0dc8ff	12345678.91	9223372036854775807	-0.0015	0987-06-05	2024-02-29 23:59:59.123456	01:02:03.5	t	it's odd	{"a": [1, null, "\\\\"]}
2		\\x	0.00	-9223372036854775808	0.1	9999-12-31	1969-12-31 00:00:00	00:00:00	f	calm	[]
3	\N	\N	\N	\N	\N	\N	\N	\N	\N	\N	\N
\.


--
-- Data for Name: pen; Type: TABLE DATA; Schema: public; Owner: aludel
--

COPY public.pen (id, keeper_id) FROM stdin;
1	2
\.


--
-- Data for Name: visit; Type: TABLE DATA; Schema: public; Owner: aludel
--

COPY public.visit (n) FROM stdin;
50
\.


--
-- Data for Name: visit_1; Type: TABLE DATA; Schema: public; Owner: aludel
--

COPY public.visit_1 (n) FROM stdin;
5
\.


--
-- Name: keeper_id_seq; Type: SEQUENCE SET; Schema: public; Owner: aludel
--

SELECT pg_catalog.setval('public.keeper_id_seq', 3, true);


--
-- Name: pen_id_seq; Type: SEQUENCE SET; Schema: public; Owner: aludel
--

SELECT pg_catalog.setval('public.pen_id_seq', 1, true);


--
-- Name: extra extra_pkey; Type: CONSTRAINT; Schema: public; Owner: aludel
--

ALTER TABLE ONLY public.extra
    ADD CONSTRAINT extra_pkey PRIMARY KEY (id);


--
-- Name: keeper keeper_name_key; Type: CONSTRAINT; Schema: public; Owner: aludel
--

ALTER TABLE ONLY public.keeper
    ADD CONSTRAINT keeper_name_key UNIQUE (name);


--
-- Name: keeper keeper_pkey; Type: CONSTRAINT; Schema: public; Owner: aludel
--

ALTER TABLE ONLY public.keeper
    ADD CONSTRAINT keeper_pkey PRIMARY KEY (id);


--
-- Name: odd value odd value_pkey; Type: CONSTRAINT; Schema: public; Owner: aludel
--

ALTER TABLE ONLY public."odd value"
    ADD CONSTRAINT "odd value_pkey" PRIMARY KEY (id);


--
-- Name: pen pen_pkey; Type: CONSTRAINT; Schema: public; Owner: aludel
--

ALTER TABLE ONLY public.pen
    ADD CONSTRAINT pen_pkey PRIMARY KEY (id);


--
-- Name: by_day; Type: INDEX; Schema: public; Owner: aludel
--

CREATE INDEX by_day ON public."odd value" USING btree (day DESC);


--
-- Name: meal_keeper_id_idx; Type: INDEX; Schema: public; Owner: aludel
--

CREATE INDEX meal_keeper_id_idx ON ONLY public.meal USING btree (keeper_id);


--
-- Name: meal_2023_keeper_id_idx; Type: INDEX; Schema: public; Owner: aludel
--

CREATE INDEX meal_2023_keeper_id_idx ON public.meal_2023 USING btree (keeper_id);


--
-- Name: meal_2024_keeper_id_idx; Type: INDEX; Schema: public; Owner: aludel
--

CREATE INDEX meal_2024_keeper_id_idx ON public.meal_2024 USING btree (keeper_id);


--
-- Name: meal_2023_keeper_id_idx; Type: INDEX ATTACH; Schema: public; Owner: aludel
--

ALTER INDEX public.meal_keeper_id_idx ATTACH PARTITION public.meal_2023_keeper_id_idx;


--
-- Name: meal_2024_keeper_id_idx; Type: INDEX ATTACH; Schema: public; Owner: aludel
--

ALTER INDEX public.meal_keeper_id_idx ATTACH PARTITION public.meal_2024_keeper_id_idx;


--
-- Name: visit small; Type: RULE; Schema: public; Owner: aludel
--

CREATE RULE small AS
    ON INSERT TO public.visit
   WHERE (new.n < 10) DO INSTEAD  INSERT INTO public.visit_1 (n)
  VALUES (new.n);


--
-- Name: keeper stamp; Type: TRIGGER; Schema: public; Owner: aludel
--

CREATE TRIGGER stamp BEFORE UPDATE ON public.keeper FOR EACH ROW EXECUTE FUNCTION public.stamp();


--
-- Name: keeper keeper_pen_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: aludel
--

ALTER TABLE ONLY public.keeper
    ADD CONSTRAINT keeper_pen_id_fkey FOREIGN KEY (pen_id) REFERENCES public.pen(id) ON DELETE SET NULL;


--
-- Name: pen pen_keeper_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: aludel
--

ALTER TABLE ONLY public.pen
    ADD CONSTRAINT pen_keeper_id_fkey FOREIGN KEY (keeper_id) REFERENCES public.keeper(id);


--
-- Name: TABLE keeper; Type: ACL; Schema: public; Owner: aludel
--

GRANT SELECT ON TABLE public.keeper TO PUBLIC;


--
-- Name: names; Type: MATERIALIZED VIEW DATA; Schema: old; Owner: aludel
--

REFRESH MATERIALIZED VIEW old.names;


--
-- PostgreSQL database dump complete
--

\unrestrict ojmfZh6VWxKawWDhsxfdswLfRbBktWoT291UvwtpXj5dabhWhousQw0mDvsxsZP

