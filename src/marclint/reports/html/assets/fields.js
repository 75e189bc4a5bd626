// Draws a field with some of its characters marked. Text only ever becomes text nodes.

// Controls, and characters that take no room or would reorder their surroundings.
const UNSEEN = /([\p{Cc}\p{Cs}\u00ad\u200b\u2028-\u202e\u2060\u2066-\u2069\ufeff])/u;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const CONTINUES_LETTER = /[\p{M}\udc00-\udfff]/u;
const LEVELS = ["error", "warning", "note"];

function element(name, className, ...children) {
  const made = document.createElement(name);
  if (className) made.className = className;
  for (const child of children.flat()) {
    if (typeof child === "string") made.append(...spellOut(child));
    else if (child) made.append(child);
  }
  return made;
}

function spellOut(text) {
  return text.split(UNSEEN).map((part, place) => {
    if (place % 2 === 0) return part;
    const code = part.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    return element("bdi", "control", `U+${code}`);
  });
}

// A mark must not part a letter from its accent.
function wholeLetters(text, mark) {
  let { start, end } = mark;
  const continues = (place) => place > 0 && CONTINUES_LETTER.test(text[place] ?? "");
  while (continues(start)) start -= 1;
  while (continues(end)) end += 1;
  return { ...mark, start, end };
}

function markElement(marks, text, place) {
  const kinds = marks.map((mark) => mark.kind);
  const made = element("mark", LEVELS.find((level) => kinds.includes(level)) ?? kinds[0], text);
  made.classList.toggle("gap", !text);
  const ending = marks.filter((mark) => mark.number && mark.end === place);
  if (ending.length) made.dataset.numbers = ending.map((mark) => mark.number).join(",");
  return made;
}

// The text between two places. A mark of no length shows where something is missing.
function marked(text, from, to, marks) {
  if (!marks.length) return [text.slice(from, to)];
  const inside = marks.flatMap(({ start, end }) => [start, end]).filter((at) => from < at && at < to);
  const cuts = [...new Set([from, ...inside, to])].sort((a, b) => a - b);
  const nodes = [];
  cuts.forEach((place, index) => {
    const gaps = marks.filter(({ start, end }) => start === place && end === place);
    if (gaps.length && (place > from || place === 0)) nodes.push(markElement(gaps, "", place));
    if (place === to) return;
    const next = cuts[index + 1];
    const covering = marks.filter(({ start, end }) => start <= place && next <= end);
    const piece = text.slice(place, next);
    nodes.push(covering.length ? markElement(covering, piece, next) : piece);
  });
  return nodes;
}

// By its first letter, outside the subfields that hold links and codes.
function runsRightToLeft(text) {
  return RIGHT_TO_LEFT.test(text.replace(/\$\d[^$]*|\$./g, "").match(/\p{L}/u)?.[0] ?? "");
}

// Each code and value is isolated, so that right-to-left text keeps its subfields in order.
function subfieldNodes(text, from, marks) {
  return [...text.slice(from).matchAll(/\$[^$]?|[^$]+/gu)].flatMap(({ 0: part, index }) => {
    const nodes = marked(text, from + index, from + index + part.length, marks);
    if (!part.startsWith("$")) return element("bdi", "", nodes);
    return [index ? element("wbr") : "", element("bdi", "code", nodes)];
  });
}

// A mark without a start is on the whole field, and is drawn on its tag.
function fieldElement([tag, text], marks = []) {
  const onTag = marks.filter((mark) => mark.start === undefined);
  const inText = marks.filter((mark) => mark.start !== undefined).map((m) => wholeLetters(text, m));
  const field = element("div", "field", element("b", "tag", onTag.length ? markElement(onTag, tag) : tag));
  const firstCode = text.indexOf("$");
  if (firstCode < 0) {
    field.append(element("span", "coded", marked(text, 0, text.length, inText)));
    return field;
  }
  const width = Math.min(firstCode, 2);
  const subfields = element("span", "subfields", subfieldNodes(text, width, inText));
  if (runsRightToLeft(text.slice(width))) subfields.dir = "rtl";
  field.append(element("span", "indicators", width && marked(text, 0, width, inText)), subfields);
  return field;
}

// How many characters two texts share at their start, and then at their end.
function sharedEnds(one, other) {
  const shortest = Math.min(one.length, other.length);
  let head = 0;
  while (head < shortest && one[head] === other[head]) head += 1;
  let tail = 0;
  while (tail < shortest - head && one.at(-1 - tail) === other.at(-1 - tail)) tail += 1;
  return [head, tail];
}

// The marks on a field where it differs from another: subfield by subfield, if they pair up.
function differences([tag, text], [otherTag, otherText], kind) {
  let [parts, otherParts] = [text, otherText].map((each) => each.split(/(?=\$)/));
  if (parts.length !== otherParts.length) [parts, otherParts] = [[text], [otherText]];
  const marks = tag === otherTag ? [] : [{ kind }];
  let offset = 0;
  parts.forEach((part, place) => {
    const [head, tail] = sharedEnds(part, otherParts[place]);
    const [start, end] = [offset + head, offset + part.length - tail];
    if (start < end) marks.push({ kind, start, end });
    offset += part.length;
  });
  return marks;
}
