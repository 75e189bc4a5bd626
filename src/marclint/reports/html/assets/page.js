// Joins the filters, the chart and the pages of records.

const PAGE_SIZE = 20;
// A browser stalls on a print job much longer than this.
const MOST_PRINTED = 200;

const records = readRecords();
const form = byId("filters");
const pagers = [...document.querySelectorAll(".pager")];
let matches = [];
let page = 0;

function applyFilters({ keepChart = false } = {}) {
  const filters = Object.fromEntries(new FormData(form));
  const selection = select(records, filters);
  matches = selection.matches;
  if (!keepChart) drawChart(selection.byRule);
  chooseBar(filters.rule);
  byId("count").textContent = say(selection.made ? "count_made" : "count", selection);
  byId("selection").textContent = describeFilters();
  showPage(0);
}

// For paper, where the form is not shown.
function describeFilters() {
  return [...form.querySelectorAll("[name]")]
    .filter((control) => control.value)
    .map((control) => `${labels[control.name]}: ${control.selectedOptions?.[0].text ?? control.value}`)
    .join(" · ");
}

function drawRecords(first, count) {
  const brief = byId("brief").checked;
  const drawn = matches.slice(first, first + count).map((match) => recordElement(match, brief));
  byId("records").replaceChildren(...(drawn.length ? drawn : [element("p", "empty", labels.no_match)]));
}

function showPage(wanted) {
  const pages = Math.max(Math.ceil(matches.length / PAGE_SIZE), 1);
  page = Math.min(Math.max(wanted, 0), pages - 1);
  drawRecords(page * PAGE_SIZE, PAGE_SIZE);
  for (const pager of pagers) {
    pager.hidden = pages === 1;
    Object.assign(pager.querySelector("input"), { value: page + 1, max: pages });
    pager.querySelector("span").textContent = say("of_pages", { pages });
    // A disabled button would lose the keyboard's focus.
    const [previous, next] = pager.querySelectorAll("button");
    previous.setAttribute("aria-disabled", page === 0);
    next.setAttribute("aria-disabled", page === pages - 1);
  }
  const first = firstPrinted();
  const last = first + MOST_PRINTED;
  byId("print-part").hidden = matches.length <= MOST_PRINTED;
  byId("print-part").textContent = say("print_part", {
    first: first + 1,
    last: Math.min(last, matches.length),
    pages: MOST_PRINTED / PAGE_SIZE,
  });
}

function firstPrinted() {
  return Math.floor((page * PAGE_SIZE) / MOST_PRINTED) * MOST_PRINTED;
}

function revealResults() {
  if (byId("results").getBoundingClientRect().top < 0) byId("results").scrollIntoView();
}

function turnTo(wanted, pager) {
  const left = page;
  showPage(wanted);
  if (page !== left && pager === pagers.at(-1)) byId("results").focus({ preventScroll: true });
  if (page !== left) revealResults();
}

function listen() {
  for (const control of form.querySelectorAll("[name]")) {
    control.addEventListener(control.type === "search" ? "input" : "change", () => applyFilters());
  }
  form.addEventListener("submit", (event) => event.preventDefault());
  byId("clear").addEventListener("click", () => {
    form.reset();
    applyFilters();
  });
  byId("bars").addEventListener("change", (event) => {
    form.elements.rule.value = event.target.value;
    applyFilters({ keepChart: true });
    revealResults();
  });
  byId("brief").addEventListener("change", () => showPage(page));
  for (const pager of pagers) {
    for (const button of pager.querySelectorAll("button")) {
      button.addEventListener("click", () => turnTo(page + Number(button.dataset.step), pager));
    }
    pager.addEventListener("change", (event) => {
      turnTo((parseInt(event.target.value, 10) || page + 1) - 1, pager);
    });
  }
  byId("print").addEventListener("click", () => window.print());
  window.addEventListener("beforeprint", () => drawRecords(firstPrinted(), MOST_PRINTED));
  window.addEventListener("afterprint", () => showPage(page));
}

for (const total of document.querySelectorAll(".totals dd")) {
  total.textContent = numbers.format(Number(total.textContent));
}
for (const [code, { summary }] of Object.entries(rules)) {
  form.elements.rule.add(new Option(`${code} ${summary.replaceAll("`", "")}`, code));
}
listen();
applyFilters();
(records.length ? document.querySelector("main") : byId("no-findings")).hidden = false;
