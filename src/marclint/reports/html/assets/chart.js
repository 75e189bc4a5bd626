// The chart of findings by rule. Its bars are radio buttons, so the arrow keys move among them.

const FIXES = ["safe", "unsafe", "manual", "made"];

function choiceElement(code, ...content) {
  const radio = Object.assign(element("input", "unseen"), { type: "radio", name: "bar", value: code });
  return element("label", "bar", radio, content);
}

function barElement(code, counts, longest) {
  const present = FIXES.filter((fix) => counts[fix]);
  const segments = present.map((fix) => {
    const segment = element("span", `swatch ${fix}`);
    segment.style.width = `${(100 * counts[fix]) / longest}%`;
    return segment;
  });
  const inWords = present.map((fix) => `${labels[fix]}: ${numbers.format(counts[fix])}`).join(". ");
  const bar = choiceElement(
    code,
    element("b", "", code),
    element("span", "track", segments),
    element("span", "total", numbers.format(counts.total)),
    element("span", "summary", summaryNodes(code)),
    element("span", "unseen", inWords),
  );
  bar.title = inWords;
  return bar;
}

function drawChart(byRule) {
  const rows = [...byRule].sort(([a, ofA], [b, ofB]) => ofB.total - ofA.total || a.localeCompare(b));
  const all = rows.reduce((sum, [, counts]) => sum + counts.total, 0);
  byId("bars").replaceChildren(
    choiceElement("", element("b", "all", labels.all_rules), element("span", "total", numbers.format(all))),
    ...rows.map(([code, counts]) => barElement(code, counts, rows[0][1].total)),
  );
}

function chooseBar(code) {
  for (const radio of byId("bars").querySelectorAll("input")) radio.checked = radio.value === code;
}
