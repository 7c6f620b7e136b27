// The sections on what could be: scenarios, targets and plans.

function showScenarios({ survey, rows, row: { method } }) {
  const all = where(survey.scenarios, { method });
  const answered = all.filter((one) => one.tfr_scenario !== null);
  if (!keepSection("scenario", answered.length)) return;
  const scenario = offer("scenario", distinct(column(answered, "scenario")).sort().map((name) => [name, plainName(name)]));
  const results = rows.map((row) => ({ ...row, ...where(all, { ...sameDomain(row), scenario })[0] }));
  byId("scenario-note").textContent = `With ${where(all, { scenario })[0].description}. ${catalogue.flags.not_a_forecast}`;
  const isCapped = (one) => hasFlag(one, "impossible_scenario");
  const lines = results.map((one) => [markedName(one) + (isCapped(one) ? "§" : ""), ...["tfr_now", "tfr_scenario", "births"].map((name) => withError(one[name], one[`${name}_se`], 2))]);
  const notes = [...markNotes(results), ...(results.some(isCapped) ? [`§ ${catalogue.flags.impossible_scenario}`] : [])];
  table("scenario-table", ["Subgroup", "TFR now", "TFR in the scenario", "Difference"], lines, notes);
}

const inPercent = (row, name) => (row[name] === null ? "–" : withError(100 * row[name], 100 * row[`${name}_se`], 1));
const counted = (number) => (number === null ? "–" : Math.round(number).toLocaleString("en"));
const markNotes = (rows) => notesOn(rows).filter((note) => !note.startsWith("*"));

function showTargets({ survey, rows, row: { method } }) {
  const all = where(survey.targets, { method });
  if (!keepSection("target", all.some((one) => one.cpr_needed !== null))) return;
  const targets = distinct(column(all, "target_tfr")).sort((a, b) => a - b).map(String);
  const target_tfr = Number(offer("target", targets.map((tfr) => [tfr, tfr])));
  const results = rows.map((row) => ({ ...row, ...where(all, { ...sameDomain(row), target_tfr })[0] }));
  const needed = (one) => {
    if (one.tfr_now !== null && one.tfr_now <= target_tfr) return "At the target";
    return one.is_attainable === false ? "Not attainable" : inPercent(one, "cpr_needed");
  };
  const lines = results.map((one) => [markedName(one), fixed(one.tfr_now), inPercent(one, "cpr_now"), needed(one)]);
  table("target-table", ["Subgroup", "TFR now", "Using now (%)", "Needed (%)"], lines, markNotes(results));
}

function showPlans({ survey }) {
  if (!keepSection("plan", survey.plans.length)) return;
  const plan = offer("plan", distinct(column(survey.plans, "plan")).sort().map((name) => [name, plainName(name)]));
  const place = (row) => row.category_code ?? (row.category === "all" ? -Infinity : Infinity);
  const rows = where(survey.plans, { plan }).sort((a, b) => place(a) - place(b));
  const [all] = rows;
  const warnings = ["no_unmet_need", "already_at_target", "beyond_unmet_need", "not_attainable", "not_a_forecast"].filter((flag) => hasFlag(all, flag));
  const figures = all.added_users ? [`Every subgroup meets ${inPercent(all, "need_met")}% of its unmet need.`,
    `Over the tables of effectiveness, added users run from ${counted(all.added_users_lowest)} to ${counted(all.added_users_highest)}.`] : [];
  byId("plan-note").textContent = [`To a TFR of ${all.target_tfr} in ${all.year}, by the model of Bongaarts (1978), whatever is chosen above.`,
    ...figures, ...warnings.map((flag) => catalogue.flags[flag])].join(" ");
  const lines = rows.map((row) => [
    (row.category_code === null ? catalogue.totals[row.category] : capital(row.category)) + markOf(row), inPercent(row, "cpr"), counted(row.users),
    counted(row.added_users) + (row.added_users_se ? ` (${counted(row.added_users_se)})` : ""), fixed(row.tfr), fixed(row.wanted_tfr), counted(row.births), counted(row.births_averted),
  ]);
  table("plan-table", [`In ${all.year}`, "Using (%)", "Users", "Added users", "TFR", "Wanted TFR", "Births", "Births averted"], lines, markNotes(rows));
}
