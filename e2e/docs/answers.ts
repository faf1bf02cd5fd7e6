// Answers to the tutorial's exercises other than their solutions, by title: ones to accept, and likely ones to refuse.

const rows = (...values: unknown[]) => `${JSON.stringify(values)};`;
const run = (...statements: string[]) => statements.map((each) => `await engine.execute(${each});`).join("\n");
const sql = (statement: string) => `text(${JSON.stringify(statement)})`;
const using = (names: string, code: string) => `import { ${names} } from "aludel";\n${code}`;

const cakesBy = (keys: string) => `select(cakes.c.name).orderBy(${keys});`;
const cakesWhere = (test: string) => `const query = select(cakes.c.name).where(${test});\nquery;`;
const perSlice = (price: string) => `const query = select(cakes.c.name, ${price});\nquery;`;
const toBread = (renames: string, more = "") => `const wanted = new MetaData();
  const breads = wanted.table("bread", { id: t.integer().primaryKey(), label: t.string(30).notNull() });
  await applyChanges(engine, await diffSchema(engine, wanted, { renames: ${renames} }), { allowDataLoss: true });
  ${more} select(breads);`;
const withCents = (cents: string) => `const priced = new MetaData();
  const rows = priced.table("loaf", { id: t.integer().primaryKey(), title: t.string(30).notNull(), cents: ${cents} });
  await applyChanges(engine, await diffSchema(engine, priced)); select(rows);`;
const MAKE_OVEN = run(sql("CREATE TABLE oven AS SELECT 'stone' AS name"));
const BACK_UP = 'const backup = createEngine("sqlite://", { data: await engine.export() });';
const EMPTY_OVEN = run(sql("DELETE FROM oven"));
const ADD_BUTTER = sql("UPDATE pantry SET grams = grams + 250 WHERE item = 'butter'");
const take = (change: string) => sql(`UPDATE pantry SET grams = ${change} WHERE item = :item`);
const amounts = (...grams: number[]) => grams.map((n, at) => ({ item: ["flour", "butter", "salt"][at], n }));
const oven = (columns: string) =>
  `metadata.table("oven", { id: t.integer().primaryKey(), ${columns} }); await metadata.createAll(engine);`;
const photo = (key: string) =>
  `metadata.table("photo", { id: t.integer().primaryKey(), recipeId: t.integer().named("recipe_id").notNull()${key} });
  await metadata.createAll(engine);`;
const SASKIA = '{ name: "Saskia", city: "Ghent" }';
const RAVI = '{ name: "Ravi", city: "Pune" }';
const ID_AND_NAME = ".returning(bakers.c.id, bakers.c.name)";
const UPSERT = `insert(bakers).values([{ name: "Imke", city: "Kiel" }, ${RAVI}])`;
const TITLES = "select(recipes.c.title)";
const IN_PORTO = 'bakers.c.city.eq("Porto")';
const QUICK = "recipes.c.minutes.le(60)";
const BY_TIME = ".orderBy(recipes.c.minutes)";
const PAIRS = "select(bakers.c.name, recipes.c.title).join(recipes)";
const ranked = (window: string) => `const place = func.row_number().over({ ${window} }).label("place");
  const ranked = select(recipes.c.bakerId, recipes.c.title, place).subquery();
  select(bakers.c.name, ranked.c.title).join(ranked).where(ranked.c.place.eq(1));`;
const SHORTER = ".values({ minutes: recipes.c.minutes.sub(20) })";
const IDLE = "bakers.c.id.notIn(select(recipes.c.bakerId))";
const SESSION = "const session = new Session(engine);";
const MOVE = `${SESSION}\n(await session.get(Baker, 2)).city = "Lisbon";`;
const ADD_RAVI = `session.add(new Baker(${RAVI}));`;
const COMMIT = "await session.commit();";
const DROP_IMKE = `${SESSION} session.delete(await session.get(Baker, 1)); await session.flush();`;
const COUNTS = "found.map((baker) => [baker.name, baker.recipes.length]);";
const loaded = (query: string) =>
  `import { containsEager, joinedLoad } from "aludel/orm"; const found = await session.scalars(${query}); ${COUNTS}`;
const without = (condition: string) =>
  using("not", `select(Baker.c.name).where(not(Baker.recipes.any(Recipe.c.minutes.${condition})));`);
const bun = (more: string) => `session.add(Recipe.create({ title: "Milk bun", minutes: 150, ${more} }));`;
const tipsWhere = (condition: string) => using("or, union", `select(tips.c.body).where(${condition});`);
const weekly = (week: string, order = "week") =>
  using("extract", `const week = ${week}; select(week, func.sum(orders.c.loaves)).groupBy(week).orderBy(${order});`);
const quietDays = (last: string, rest: string) =>
  `const days = series("2024-02-26", "${last}"); const day = days.c.value; select(day).selectFrom(days)${rest};`;
const lookUps = (statement: string, hits = "engine.cacheStats().hits - before") =>
  using(
    "text",
    `const before = engine.cacheStats().hits; const names = [];
    for (const id of [1, 2, 3]) names.push((await engine.execute(${statement})).scalar());
    [...names, ${hits}];`,
  );
const shout = (members: string, column = "bakers.c.name") =>
  using(
    "func, TypeDecorator, typeCoerce",
    `class Shout extends TypeDecorator { impl = t.string(); ${members} }
    const shouted = select(typeCoerce(${column}, t.custom(new Shout())));`,
  );

export const ANSWERS: Record<string, { right: string[]; wrong: string[] }> = {
  "Ask the database": {
    right: [`${sql("SELECT 60 * 24 * 7")}; // 10080`, run('text("SELECT :days * 1440"), { days: 7 }')],
    wrong: ["[7 * 24 * 60];", sql("SELECT 10080"), sql("SELECT 24 * 60"), "text(`SELECT ${7 * 24 * 60}`)"],
  },
  "Make a backup": {
    right: [
      `${MAKE_OVEN} const data = await engine.export(); ${EMPTY_OVEN} const backup = createEngine("sqlite://", { data });`,
      [run(sql("CREATE TABLE oven (name)"), sql("INSERT INTO oven VALUES ('stone')")), BACK_UP, EMPTY_OVEN].join(""),
    ],
    wrong: [
      rows("stone"),
      `${MAKE_OVEN} ${BACK_UP} await backup.execute(${sql("SELECT name FROM oven")});`,
      `${MAKE_OVEN} ${EMPTY_OVEN} ${BACK_UP} await backup.execute(${sql("INSERT INTO oven VALUES ('stone')")});`,
    ],
  },
  "Make it last": {
    right: [ADD_BUTTER, `const conn = await engine.connect(); await conn.execute(${ADD_BUTTER}); await conn.commit();`],
    wrong: [
      `const conn = await engine.connect(); await conn.execute(${ADD_BUTTER});`,
      `await engine.connect(async (conn) => { await conn.commit(); await conn.execute(${ADD_BUTTER}); });`,
      sql("UPDATE pantry SET grams = grams + 250"),
      rows(["flour", 5000], ["butter", 1000], ["salt", 200]),
    ],
  },
  "Bake a batch": {
    right: [
      `await engine.begin((conn) => conn.execute(${take("grams - :n")}, ${JSON.stringify(amounts(1000, 125, 15))}));`,
      sql(
        "UPDATE pantry SET grams = grams - CASE item WHEN 'flour' THEN 1000 WHEN 'butter' THEN 125 WHEN 'salt' THEN 15 ELSE 0 END",
      ),
    ],
    wrong: [
      run(...amounts(1000, 125, 15).map((each) => `${take("grams - :n")}, ${JSON.stringify(each)}`)),
      run(`${take(":n")}, ${JSON.stringify(amounts(4000, 625, 185))}`),
      run(`${take("grams - :n")}, ${JSON.stringify(amounts(1000, 125))}`),
    ],
  },
  "Declare a table": {
    right: [oven('name: t.string(20).named("name").notNull(), maxHeat: t.integer().named("max_heat")')],
    wrong: [
      oven("name: t.string(20).notNull(), max_heat: t.integer()"),
      oven("name: t.string(20).notNull(), maxHeat: t.integer()"),
      oven('name: t.string(20), maxHeat: t.integer().named("max_heat")'),
      oven('name: t.string(30).notNull(), maxHeat: t.integer().named("max_heat")'),
      oven('maxHeat: t.integer().named("max_heat"), name: t.string(20).notNull()'),
      using(
        "text",
        sql("CREATE TABLE oven (id INTEGER NOT NULL PRIMARY KEY, name VARCHAR(20) NOT NULL, max_heat INTEGER)"),
      ),
    ],
  },
  "Add a foreign key": {
    right: [photo('.references(() => recipes.c.id, { onDelete: "CASCADE" })')],
    wrong: [
      photo('.references("recipe.id")'),
      photo('.references("recipe.id", { onUpdate: "CASCADE" })'),
      photo('.references("baker.id", { onDelete: "CASCADE" })'),
      using("text", sql("CREATE TABLE photo (recipe_id INTEGER REFERENCES recipe (id) ON DELETE CASCADE)")),
    ],
  },
  "Two at once": {
    right: [run(`insert(bakers)${ID_AND_NAME}, [${SASKIA}, ${RAVI}]`)],
    wrong: [
      `insert(bakers).values([{ name: "Saskia", city: "Pune" }, { name: "Ravi", city: "Ghent" }])${ID_AND_NAME};`,
      `insert(bakers).values([{ name: "Saskia" }, { name: "Ravi" }])${ID_AND_NAME};`,
      `insert(bakers).values([${RAVI}, ${SASKIA}])${ID_AND_NAME};`,
      `insert(bakers).values([${SASKIA}, ${RAVI}]);`,
      `insert(bakers).values([${SASKIA}, ${RAVI}]).returning(bakers);`,
      `${run(`insert(bakers), ${SASKIA}`, `insert(bakers), ${RAVI}`)} select(bakers.c.id, bakers.c.name).where(bakers.c.id.gt(1));`,
      `${run(`insert(bakers), [${SASKIA}, ${RAVI}]`)} ${rows([2, "Saskia"], [3, "Ravi"])}`,
      rows([2, "Saskia"], [3, "Ravi"]),
    ],
  },
  "Insert or update": {
    right: [`${UPSERT}.onConflictDoUpdate({ target: bakers.c.name, set: ({ name, city }) => ({ name, city }) });`],
    wrong: [
      `${UPSERT}.onConflictDoUpdate({ target: "name", set: () => ({ city: bakers.c.city }) });`,
      `${UPSERT}.onConflictDoUpdate({ target: "id", set: ({ city }) => ({ city }) });`,
      using(
        "update",
        run('update(bakers).filterBy({ name: "Imke" }).values({ city: "Kiel" })', `insert(bakers), ${RAVI}`),
      ),
      using("text", sql("REPLACE INTO baker (name, city) VALUES ('Imke', 'Kiel'), ('Ravi', 'Pune')")),
    ],
  },
  "Quick in Porto": {
    right: [
      `${TITLES}.where(recipes.c.bakerId.in(select(bakers.c.id).where(${IN_PORTO})), ${QUICK})${BY_TIME};`,
      `await show(${TITLES}.joinFrom(bakers, recipes).where(${IN_PORTO}, recipes.c.minutes.lt(61))${BY_TIME});`,
    ],
    wrong: [
      `${TITLES}.where(${QUICK})${BY_TIME};`,
      `${TITLES}.join(bakers).where(${QUICK})${BY_TIME};`,
      `${TITLES}.distinct().where(${IN_PORTO}, ${QUICK})${BY_TIME};`,
      `${TITLES}.where(recipes.c.bakerId.in([2, 3]), ${QUICK})${BY_TIME};`,
      `${TITLES}.join(bakers).where(${IN_PORTO}, recipes.c.minutes.lt(60))${BY_TIME};`,
      `${TITLES}.join(bakers).where(${IN_PORTO}, recipes.c.minutes.lt(100))${BY_TIME};`,
      `${TITLES}.join(bakers).where(${IN_PORTO}, ${QUICK}).orderBy(recipes.c.id.desc());`,
      `${TITLES}.join(bakers).where(${IN_PORTO})${BY_TIME}.limit(3);`,
      rows("Flatbread", "Almond cake", "Custard tart"),
    ],
  },
  "Count them all": {
    right: ["select(bakers.c.name, select(func.count()).where(recipes.c.bakerId.eq(bakers.c.id)).scalarSubquery());"],
    wrong: [
      "select(bakers.c.name, func.count()).outerJoin(recipes).groupBy(bakers.c.name);",
      "select(bakers.c.name, func.count(recipes.c.id)).join(recipes).groupBy(bakers.c.name);",
      "select(bakers.c.name, func.count(recipes.c.id)).outerJoin(recipes).groupBy(recipes.c.bakerId);",
      rows(["Imke", 2], ["Tiago", 3], ["Noor", 1], ["Kenji", 0]),
    ],
  },
  "The longest of each": {
    right: [
      ranked("partitionBy: recipes.c.bakerId, orderBy: recipes.c.minutes.desc()"),
      `const own = recipes.alias("own");
      ${PAIRS}.where(recipes.c.minutes.eq(select(func.max(own.c.minutes)).where(own.c.bakerId.eq(bakers.c.id)).scalarSubquery()));`,
    ],
    wrong: [
      ranked("orderBy: recipes.c.minutes.desc()"),
      ranked("partitionBy: recipes.c.bakerId, orderBy: recipes.c.minutes"),
      `const own = recipes.alias("own");
      ${PAIRS}.where(recipes.c.minutes.in(select(func.max(own.c.minutes)).groupBy(own.c.bakerId)));`,
      `${PAIRS}.where(recipes.c.minutes.in([240, 180, 30]));`,
      rows(["Imke", "Rye loaf"], ["Tiago", "Corn loaf"], ["Noor", "Flatbread"]),
    ],
  },
  "A hotter oven": {
    right: [run("update(recipes).where(recipes.c.minutes.ge(61)).values({ minutes: recipes.c.minutes.add(-20) })")],
    wrong: [
      `update(recipes)${SHORTER};`,
      `update(recipes).where(recipes.c.minutes.ge(60))${SHORTER};`,
      `update(recipes).where(recipes.c.minutes.ge(90))${SHORTER};`,
      `update(recipes).where(recipes.c.id.in([1, 2, 4]))${SHORTER};`,
      "select(recipes.c.title, recipes.c.minutes.sub(20)).where(recipes.c.minutes.gt(60));",
    ],
  },
  "Nothing written": {
    right: [
      using(
        "not",
        "deleteFrom(bakers).where(not(select(recipes).where(recipes.c.bakerId.eq(bakers.c.id)).exists())).returning(bakers.c.name);",
      ),
    ],
    wrong: [
      `select(bakers.c.name).where(${IDLE});`,
      `deleteFrom(bakers).where(${IDLE});`,
      `deleteFrom(bakers).where(${IDLE}).returning(bakers.c.id);`,
      'deleteFrom(bakers).filterBy({ name: "Kenji" }).returning(bakers.c.name);',
      "deleteFrom(bakers).where(bakers.c.city.eq(null)).returning(bakers.c.name);",
      `update(bakers).where(${IDLE}).values({ city: null }).returning(bakers.c.name);`,
      `${run(`deleteFrom(bakers).where(${IDLE})`)} ${rows("Kenji")}`,
    ],
  },
  "A newcomer and a move": {
    right: [`${MOVE} ${ADD_RAVI} ${COMMIT} await session.get(Baker, 1); // No insert or update, and no close.`],
    wrong: [
      `${MOVE} ${ADD_RAVI} await session.flush();`,
      `${MOVE} ${ADD_RAVI} await session.close();`,
      `${MOVE} new Baker(${RAVI}); ${COMMIT}`,
      `${MOVE} await session.execute(insert(Baker), ${RAVI}); ${COMMIT}`,
    ],
  },
  "Second thoughts": {
    right: [`${DROP_IMKE} await session.close(); ${ADD_RAVI} ${COMMIT}`],
    wrong: [
      `${SESSION} ${ADD_RAVI} ${COMMIT}`,
      `${DROP_IMKE} ${ADD_RAVI} await session.rollback(); ${COMMIT}`,
      `${DROP_IMKE} session.add(new Baker({ id: 1, name: "Imke", city: "Bremen" })); ${ADD_RAVI} ${COMMIT}`,
    ],
  },
  "Load them first": {
    right: [loaded("select(Baker).options(joinedLoad(Baker.recipes))")],
    wrong: [
      loaded("select(Baker)"),
      loaded("select(Baker).join(Baker.recipes).options(containsEager(Baker.recipes))"),
      `const found = await session.scalars(select(Baker));
      for (const baker of found) await session.load(baker, "recipes"); ${COUNTS}`,
      rows(["Imke", 2], ["Tiago", 3], ["Noor", 1], ["Kenji", 0]),
    ],
  },
  "No time to wait": {
    right: [
      "await session.scalars(select(Baker.c.name).where(Baker.c.id.notIn(select(Recipe.c.bakerId).where(Recipe.c.minutes.gt(120)))));",
      `await session.get(Baker, 1); ${without("ge(121)")}`,
    ],
    wrong: [
      without("ge(120)"),
      without("gt(60)"),
      without("gt(150)"),
      "select(Baker.c.name).where(Baker.recipes.any(Recipe.c.minutes.le(120)));",
      rows("Noor", "Kenji"),
    ],
  },
  "A first recipe": {
    right: [`${bun("baker: await session.get(Baker, 4)")} ${COMMIT}`],
    wrong: [
      bun("baker: await session.get(Baker, 4)"),
      `${bun("baker: await session.get(Baker, 3)")} ${COMMIT}`,
      `${bun("bakerId: 4")} ${COMMIT}`,
      `Object.assign(await session.get(Recipe, 1), { title: "Milk bun", minutes: 150, baker: await session.get(Baker, 4) }); ${COMMIT}`,
    ],
  },
  "The word itself": {
    right: [tipsWhere('tips.c.body.match("STEAM")')],
    wrong: [
      tipsWhere('tips.c.body.icontains("steam ")'),
      tipsWhere('tips.c.body.startsWith("Steam in")'),
      tipsWhere("tips.c.id.eq(1)"),
      rows("Steam in the oven gives a thin crust"),
    ],
  },
  "Either word": {
    right: [
      using(
        "union",
        'union(...["crust", "sticky"].map((word) => select(tips.c.body).where(tips.c.body.match(word))));',
      ),
    ],
    wrong: [
      tipsWhere('tips.c.body.match("crust OR sticky")'),
      tipsWhere('or(tips.c.body.icontains("crust"), tips.c.body.icontains("sticky"))'),
      using(
        "unionAll",
        'unionAll(...["crust", "sticky"].map((word) => select(tips.c.body).where(tips.c.body.match(word))));',
      ),
      tipsWhere("tips.c.id.le(2)"),
    ],
  },
  "A month to pay": {
    right: ["select(orders.c.id, orders.c.due.sub(interval({ months: -1 })));"],
    wrong: [
      "select(orders.c.id, orders.c.due.add(interval({ weeks: 4 })));",
      "select(orders.c.id, orders.c.placed.add(interval({ months: 1 })));",
      "select(orders.c.id, orders.c.due.add(29));",
      'select(orders.c.id, func.date(orders.c.due, "+1 month"));',
    ],
  },
  "Loaves by the week": {
    right: [weekly('orders.c.due.sub(extract("isodow", orders.c.due)).add(1)')],
    wrong: [
      weekly('dateTrunc("week", orders.c.placed)'),
      weekly('dateTrunc("month", orders.c.due)'),
      weekly('orders.c.due.sub(extract("dow", orders.c.due)).add(1)'),
      weekly('dateTrunc("week", orders.c.due)', "week.desc()"),
    ],
  },
  "Quiet days": {
    right: [quietDays("2024-03-03", ".outerJoin(orders, orders.c.due.eq(day)).where(orders.c.id.is(null))")],
    wrong: [
      quietDays("2024-03-02", ".where(day.notIn(select(orders.c.due)))"),
      quietDays("2024-03-03", ".join(orders, orders.c.due.ne(day)).distinct()"),
      quietDays("2024-03-03", '.where(day.notIn(select(dateTrunc("day", orders.c.placed))))'),
      rows("2024-02-26", "2024-02-28", "2024-03-01", "2024-03-03"),
    ],
  },
  "One statement for all": {
    right: [lookUps('text("SELECT name FROM baker WHERE id = :id"), { id }')],
    wrong: [
      lookUps("text(`SELECT name FROM baker WHERE id = ${id}`)", "2"),
      lookUps('text("SELECT name FROM baker WHERE id = 1")'),
      rows("Imke", "Tiago", "Noor", 2),
    ],
  },
  "Vouch for a type": {
    right: [`${shout("fromDatabase(value) { return value.toLocaleUpperCase(); }")} Shout.cacheOk = true;`],
    wrong: [
      shout("fromDatabase(value) { return value.toUpperCase(); }"),
      shout("cacheOk = true; fromDatabase(value) { return value.toUpperCase(); }"),
      shout("static cacheOk = true; toDatabase(value) { return value.toUpperCase(); }"),
      shout("static cacheOk = true;", "func.upper(bakers.c.name)"),
    ],
  },
  "Unrated cakes last": {
    right: [cakesBy("cakes.c.stars.is(null), cakes.c.stars.asc().nullsFirst(), cakes.c.id")],
    wrong: [
      cakesBy("cakes.c.stars.desc(), cakes.c.id"),
      cakesBy("func.coalesce(cakes.c.stars, 99), cakes.c.id"),
      cakesBy("cakes.c.stars.nullsLast(), cakes.c.name"),
      rows("Rye cake", "Plum tart", "Éclair", "plum bun", "apple pie"),
    ],
  },
  "A small p": {
    right: [
      cakesWhere('cakes.c.name.caseSensitive().like("plum%")'),
      cakesWhere('func.substr(cakes.c.name, 1, 4).caseSensitive().eq("plum")'),
    ],
    wrong: [
      cakesWhere('cakes.c.name.ilike("plum%")'),
      cakesWhere('cakes.c.name.caseSensitive().contains("plum")'),
      cakesWhere('func.substr(cakes.c.name, 1, 4).eq("plum")'),
    ],
  },
  "A price for every loaf": {
    right: [withCents("t.smallInteger().serverDefault(350).notNull()")],
    wrong: [
      withCents("t.integer().default(350)"),
      withCents("t.integer().notNull().serverDefault(0)"),
      withCents("t.integer().notNull().serverDefault(35)"),
    ],
  },
  "From loaf to bread": {
    right: [toBread('{ loaf: "bread", "loaf.title": "label" }')],
    wrong: [
      toBread("{}", run('insert(breads).values({ label: "Rye" })')),
      toBread("{}"),
      toBread("{}", run('insert(breads).values([{ label: "Rye" }, { label: "Sourdough" }])')),
    ],
  },
  "The price of a slice": {
    right: [perSlice("caseWhen([cakes.c.slices.gt(0), func.round(cakes.c.price.div(cakes.c.slices), 2)])")],
    wrong: [
      perSlice("func.round(cakes.c.price.div(cakes.c.slices), 2)"),
      perSlice("cakes.c.price.div(func.nullif(cakes.c.slices, 0))"),
      perSlice("func.round(cakes.c.price.div(func.greatest(cakes.c.slices, 1)), 2)"),
    ],
  },
};
