// Figures into labels and sentences.

const Z95 = 1.96;

function fixed(value, digits = 2) {
  if (value === null || value === undefined) return "–";
  return (Math.abs(value) < 0.5 * 10 ** -digits ? 0 : value).toFixed(digits).replace("-", "−");
}

const signed = (value) => (value >= 0.005 ? "+" : "") + fixed(value);
const withError = (value, se, digits) => fixed(value, digits) + (se >= 0.5 * 10 ** -digits ? ` (${fixed(se, digits)})` : "");
const interval = (value, se, digits = 2) => `${fixed(value - Z95 * se, digits)} to ${fixed(value + Z95 * se, digits)}`;
const bracketed = (value, se) => (se ? ` (95% interval ${interval(value, se)})` : "");
const coversZero = (value, se) => se !== null && Math.abs(value) <= Z95 * se;
const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const plainName = (name) => capital(name.replaceAll("_", " "));
const groupName = (row) => (row.dimension === "total" ? "All women" : capital(row.category));
const methodName = (method) => catalogue.methods[method].name;
const contraceptiveName = (name) => catalogue.contraceptives[name] ?? plainName(name);
const markOf = (row) => (row.flags && isSuppressed(row) ? "¶" : catalogue.marks[row.reliability] ?? "");
const markedName = (row) => groupName(row) + markOf(row);
const isUnmeasured = (row) => hasFlag(row, "abortion_not_measured");
const componentName = (name, rows) => catalogue.components[name] + (name !== "abortion" ? ""
  : rows.some(isUnmeasured) ? "*" : rows.some((row) => hasFlag(row, "abortion_rate_assumed_equal")) ? " (same rate)" : "");
const listed = (items) => new Intl.ListFormat("en-GB").format(items);

// The footnotes that some rows call for.
function notesOn(rows) {
  const [caution, low, unmeasured] = catalogue.markNotes;
  const has = (mark) => rows.some((row) => row.reliability === mark && !isSuppressed(row));
  const suppressed = rows.some(isSuppressed) && `¶ ${catalogue.flags.suppressed}`;
  return [has("caution") && caution, has("low") && low, suppressed, rows.some(isUnmeasured) && unmeasured].filter(Boolean);
}

function flagSentences(row) {
  const flags = row.flags.split(",").filter((flag) => flag !== "suppressed");
  const missing = flags.filter((flag) => flag.startsWith("missing_") && flag !== "missing_p32").map((flag) => flag.slice(8));
  return [...flags.map((flag) => catalogue.flags[flag]), missing.length && `The survey lacks ${listed(missing)}.`].filter(Boolean);
}

function levelSentences({ survey, row }) {
  const who = row.dimension === "total" ? "" : ` in the subgroup “${row.category}”`;
  if (isSuppressed(row)) return [`No figures are shown${who}.`];
  const sentences = [];
  if (row.tfr_observed !== null) {
    sentences.push(`The TFR${who} is ${fixed(row.tfr_observed)} births per woman${bracketed(row.tfr_observed, row.tfr_observed_se)}.`);
  }
  if (row.tfr_predicted === null) return [...sentences, "Some of the model’s inputs are missing, so it gives no prediction."];
  sentences.push(`The model predicts ${fixed(row.tfr_predicted)}${row.tfr_observed === null ? ` births per woman${who}` : ""}, down from a total fecundity of ${fixed(row.tf, 1)}.`);
  if (row.tfr_observed && Math.abs(row.tfr_predicted / row.tfr_observed - 1) > catalogue.misfit) {
    sentences.push("That is far from the observed TFR, so this method fits poorly here.");
  }
  const [{ averted }] = where(survey.effects, { ...sameDomain(row), method: row.method });
  const ranked = Object.entries(averted).filter(([, [births]]) => births >= 0.005).sort((a, b) => b[1][0] - a[1][0]);
  const [first, second] = ranked;
  if (first) {
    const parts = ranked.map(([name, [births]]) => `${catalogue.components[name].toLowerCase()} ${fixed(births, 1)}`);
    sentences.push(`Births averted per woman, largest first: ${parts.join("; ")}.`);
  }
  if (second && first[1][1] && first[1][0] - second[1][0] < Z95 * (first[1][1] + second[1][1])) {
    sentences.push("The intervals of the first two overlap, so their order is uncertain.");
  }
  return sentences;
}

function changeSentences({ from, to, from_survey_id, dimension, to_category, method }) {
  return where(to.sentences, { from_survey_id, dimension, to_category, method }).map(({ text }) => `From ${from.years} to ${to.years} ${text}`);
}

function comparisonName(comparison) {
  if (comparison.comparison === "gap") return `${capital(comparison.to_category)} against ${comparison.from_category}`;
  const { from, to } = comparison;
  const side = (survey) => (from.country === to.country && from.survey_year !== to.survey_year ? survey.years : survey.survey_id);
  return `${side(from)} to ${side(to)}, ${comparison.dimension === "total" ? "all women" : comparison.to_category}`;
}

// Whether a gap narrowed, widened or turned round, where its change is beyond sampling error.
function gapVerdict({ before: [before], after: [after], births: { total: [change, se] } }) {
  if (change === null) return "–";
  if (coversZero(change, se) || change === 0) return "No clear change";
  if (before * after < 0) return "Reversed";
  return Math.abs(after) < Math.abs(before) ? "Narrowed" : "Widened";
}

function provenance(survey) {
  if (survey.source === "summary") return `Published figures, from the table ${survey.collection}. They have no standard errors.`;
  const women = `${survey.women.toLocaleString("en")} ${survey.is_ever_married_sample ? "ever-married " : ""}women`;
  const clusters = survey.clusters ? ` in ${survey.clusters.toLocaleString("en")} clusters` : "";
  return `${survey.is_simulated ? "Simulated data, which describes no real people. " : ""}Survey ${survey.survey_id}: ${women}${clusters}.`;
}
