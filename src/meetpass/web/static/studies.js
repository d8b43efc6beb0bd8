// The "What if" dialog: a short form for each study.

import { formatClock } from "../graph/helpers.js";
import { selectedTrain } from "./chart.js";
import { button, el, field, find, form, openDialog, option } from "./dom.js";
import { startJob } from "./jobs.js";
import { classNames, freshName, stationNames, trainIds } from "./names.js";
import { Refusal, attempt, problemLine } from "./notices.js";
import { ask } from "./server.js";
import { sentence, tidyClock } from "./words.js";
import { workspace } from "./workspace.js";

const input = (name, value = "", more = {}) => el("input", { name, value, ...more });
const clock = (name, seconds) => input(name, formatClock(seconds), { required: true });
const check = (name, label, checked = false) =>
  el("label", { className: "check" }, el("input", { type: "checkbox", name, checked }), label);
const fields = (...children) => el("div", { className: "fields" }, children);
const time = (text) => tidyClock(text) || undefined;

function select(name, choices, value) {
  const element = el(
    "select",
    { name },
    choices.map((each) => (Array.isArray(each) ? option(...each) : option(each))),
  );
  if (value) element.value = value;
  return element;
}

/** A round hour in the part of the graph that is on show. */
function hourOnShow() {
  const { start, end } = find("#graph").graph.frame;
  return Math.ceil((start + (end - start) / 4) / 3600) * 3600;
}

/** A station of the line on show, by its position there. */
const stationOnShow = (scenario, position) => scenario.stations.at(workspace.line?.stations.at(position) ?? position).name;

const whichLine = () => workspace.line && el("p", { className: "help" }, `For the line on show: ${workspace.line.label}.`);

const nowField = () =>
  field("Time now", input("now", "", { placeholder: "before the day" }), "What ran before it stands.");
const REPLAN = {
  path: "replan",
  submit: "Replan",
  needsTimes: true,
  job: { title: "Replanning", heading: "Orders", label: "replan", compares: true },
};

const STUDIES = [
  {
    ...REPLAN,
    title: "A train is late",
    about: "or cancelled: get the orders that lose the least time",
    form: (scenario) => [
      fields(
        field("Train", select("train", trainIds(scenario), selectedTrain())),
        field("Minutes late", input("minutes", 10, { required: true })),
        field("At", select("at", [["", "its next call"], ...stationNames(scenario)])),
        nowField(),
      ),
      check("cancel", "Cancel it instead"),
    ],
    details: ({ train, minutes, at, now, cancel }) => ({
      now: time(now),
      ...(cancel ? { cancel: [train] } : { late: [{ train, minutes, at }] }),
    }),
  },
  {
    ...REPLAN,
    title: "A section closes",
    about: "replan the trains around the closure",
    form: (scenario) => [
      fields(
        field("From", select("from", stationNames(scenario), stationOnShow(scenario, 0))),
        field("To", select("to", stationNames(scenario), stationOnShow(scenario, 1))),
        nowField(),
        field("Closes at", clock("closes", hourOnShow())),
        field("Opens at", clock("opens", hourOnShow() + 3600)),
      ),
      scenario.sections?.some(({ tracks }) => tracks === 2) && check("half", "One track of two stays open"),
    ],
    details: ({ from, to, closes, opens, now, half }) => ({
      now: time(now),
      [half ? "one_track" : "closed"]: [[from, to, time(closes), time(opens)]],
    }),
  },
  {
    title: "One more train",
    about: "find its paths between the others",
    path: "insert",
    submit: "Find paths",
    needsTimes: true,
    job: { title: "Finding paths", heading: "Paths", label: "insert a train", offer: "Insert", picksLast: true },
    form(scenario) {
      const paced = classNames(scenario).filter((name) => scenario.classes[name].run || scenario.classes[name].speed);
      const kinds = [...paced.map((name) => `class ${name}`), ...trainIds(scenario).map((id) => `like ${id}`)];
      const kind = select("kind", kinds, selectedTrain() && `like ${selectedTrain()}`);
      const [from, to] = [
        select("from", stationNames(scenario), stationOnShow(scenario, 0)),
        select("to", stationNames(scenario), stationOnShow(scenario, -1)),
      ];
      kind.onchange = () => {
        const model = scenario.trains.find(({ id }) => kind.value === `like ${id}`);
        if (model) [from.value, to.value] = [model.from, model.to];
      };
      kind.onchange();
      return [
        fields(
          field("Name", input("id", freshName("Extra", trainIds(scenario)), { required: true })),
          field("Kind", kind),
        ),
        fields(field("From", from), field("To", to)),
        fields(
          field("It must", select("by", [["depart", "leave"], "arrive"])),
          field("No earlier than", clock("opens", hourOnShow())),
          field("No later than", clock("closes", hourOnShow() + 7200)),
        ),
        check("move", "See too what it gains if the other trains move"),
      ];
    },
    details({ id, kind, from, to, by, opens, closes, move }) {
      const [, how, name] = /^(\w+) (.*)$/s.exec(kind);
      const train = { id, from, to, class: how === "class" ? name : undefined };
      return { train, like: how === "like" ? name : undefined, [by]: [time(opens), time(closes)], move: Boolean(move) };
    },
  },
  {
    title: "Capacity",
    about: "how many trains the line can take, and where it is full",
    path: "capacity",
    submit: "Work it out",
    job: { title: "Measuring capacity", heading: "Capacity", label: "fill the line", offer: "Add them" },
    form: (scenario) => [
      whichLine(),
      fields(
        field("Count in trains of", select("kind", [["", "the slowest class"], ...classNames(scenario)])),
        field("Maintenance, min", input("maintenance", 0, { required: true }), "Each day, without trains."),
        field(
          "Reliability, %",
          input("reliability", 100, { type: "number", min: 1, max: 100, required: true }),
          "The share of the rest that can be relied on.",
        ),
      ),
    ],
    details: ({ kind, maintenance, reliability }) => ({
      class: kind || undefined,
      corridor: workspace.line?.corridor,
      maintenance,
      reliability: reliability / 100,
    }),
  },
  {
    title: "Where to build",
    about: "the best place for a loop or for double track",
    path: "loops",
    submit: "Compare",
    job: { title: "Comparing", heading: "Where to build", label: "build", offer: "Build", limit: null },
    form: () => [
      whichLine(),
      check("loop", "A loop at each halt", true),
      check("lengthen", "Each short loop made longer"),
      check("double", "Each section made double"),
      el(
        "p",
        { className: "help" },
        "The trains are solved again for every option, which takes minutes on a large line.",
      ),
    ],
    details: (values) => ({ build: Object.keys(values), corridor: workspace.line?.corridor }),
  },
  {
    title: "A whole day",
    about: "repeat this clock-face pattern, to edit each train",
    submit: "Make the day",
    needsPeriod: true,
    form: () => [
      fields(
        field("First trains from", clock("start", 6 * 3600)),
        field("Last trains before", clock("end", 22 * 3600)),
      ),
    ],
    async run({ start, end }) {
      const { scenario } = await ask("expand", { scenario: workspace.scenario, start: time(start), end: time(end) });
      await workspace.replace("make a day", scenario, { earlier: null });
    },
  },
];

function openStudy(study, earlier = null, refusal = "") {
  const problem = problemLine();
  const submit = async () => {
    const values = Object.fromEntries(new FormData(entries));
    dialog.close();
    try {
      await (study.run ? study.run(values) : startJob(study.path, study.details(values), study.job));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      openStudy(study, parts, error.message); // with what was typed
    }
  };
  const parts = earlier ?? study.form(workspace.scenario);
  const entries = form(
    submit,
    ...parts,
    problem,
    el("footer", {}, el("button", { className: "primary" }, study.submit)),
  );
  const dialog = openDialog(study.title, entries);
  problem.textContent = sentence(refusal);
}

async function openMenu() {
  const { period } = await workspace.sound();
  const entry = (study) => {
    const lack =
      study.needsTimes &&
      (period
        ? "needs a day's trains: make a whole day first"
        : !workspace.view?.quality && "needs a timetable: solve first");
    const choose = () => {
      dialog.close();
      openStudy(study);
    };
    return button([el("b", {}, study.title), el("small", {}, lack || study.about)], choose, {
      disabled: Boolean(lack),
    });
  };
  const dialog = openDialog(
    "What if…",
    el("div", { className: "cards" }, STUDIES.filter(({ needsPeriod }) => period || !needsPeriod).map(entry)),
  );
}

find("#studies").onclick = () => attempt(openMenu);
