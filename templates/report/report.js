// The class table. Students' text only ever goes into the page as text nodes.
"use strict";

const { words, decimalMark, graded, extras, labels, questions, students } = JSON.parse(
  document.getElementById("data").textContent,
);
const FIRST_ROWS = 500;
const table = document.getElementById("students");
const search = document.getElementById("search");
const showAll = document.getElementById("show-all");
const collator = new Intl.Collator(document.documentElement.lang.split(/[^a-z]/i)[0] || "en", { numeric: true });
const view = { sortedBy: null, direction: 1, limit: FIRST_ROWS, open: new Set() };

const local = (number) => number.replaceAll(".", decimalMark);
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const phrase = (key, values) => words[key].replace(/\{\{\s*(\w+)\s*\}\}/g, (_, name) => values[name]);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Undefined for a student whose sheet has another problem in that place.
function answerOf({ row }, question) {
  const at = question.entryOf.get(row);
  if (at === undefined) return undefined;
  const mark = question.marks[question.markOf[at]];
  return { ...mark, typed: question.typed[at], value: question.values[at], expected: question.keys[at] };
}

function textColumn(heading, text) {
  return { heading, className: "", compare: (a, b) => collator.compare(text(a), text(b)), cell: (s) => element("td", {}, text(s)) };
}

function numberColumn(heading, number) {
  const cell = (student) => element("td", { className: "figure" }, local(number(student)));
  return { heading, className: "figure", compare: (a, b) => number(a) - number(b), cell };
}

// A label has a question for each alternative of its problem.
function labelColumn(label) {
  const alternatives = questions.filter((question) => question.label === label);
  const own = (student) => alternatives.map((question) => answerOf(student, question)).find(Boolean);
  function cell(student) {
    if (!own(student)) return element("td", {});
    const { status, points } = own(student);
    const text = { blank: "–", review: "?" }[status] ?? local(points);
    return element("td", { className: `cell ${status}`, title: words[`status.${status}`] }, text);
  }
  return { ...numberColumn(label, (student) => own(student)?.points ?? -1), className: "cell", cell };
}

const columns = [
  // The button lets the keyboard open a row.
  { ...textColumn(words.student_id, (s) => s.id), cell: (s) => element("td", {}, element("button", { ariaExpanded: view.open.has(s) }, s.id)) },
  textColumn(words.name, (student) => student.name),
  numberColumn(words.points, (student) => student.points),
  numberColumn("%", (student) => student.percent),
  ...(graded ? [textColumn(words.grade, (student) => student.grade)] : []),
  textColumn(words.submitted, (student) => words[`submitted_as.${student.submitted}`]),
  ...extras.map((name) => (name === "section" ? textColumn : numberColumn)(words[name], (student) => student[name])),
  ...labels.map(labelColumn),
];

function answerRow(question, answer) {
  const quantity = (number) => number && `${local(number)} ${question.unit}`;
  const remarks = [
    answer.reason,
    answer.follows.length &&
      phrase(answer.cause ? "same_slip" : "follows", { labels: answer.follows.join(", "), slip: answer.cause }),
    answer.overridden && words.overridden,
    answer.note,
  ];
  const status = element("span", { className: `mark ${answer.status}` }, words[`status.${answer.status}`]);
  const cells = [
    [question.label],
    [element("samp", {}, answer.typed)],
    [quantity(answer.value)],
    [quantity(answer.expected)],
    [status, " ", remarks.filter(Boolean).join("; ")],
    [`${local(answer.points)} / ${local(question.points)}`],
  ];
  return element("tr", {}, ...cells.map((content) => element("td", {}, ...content)));
}

function answersOf(student) {
  const headings = ["question", "typed", "read_as", "expected", "result", "points"].map((key) => element("th", {}, words[key]));
  const asked = questions.filter((question) => question.entryOf.has(student.row));
  const rows = asked.map((question) => answerRow(question, answerOf(student, question)));
  const origins = [
    ...(student.source ? [phrase("counted", student)] : []),
    ...student.passedOver.map(([source, points]) => phrase("passed_over", { source, points: local(points) })),
  ];
  const content = [
    element("table", {}, element("tr", {}, ...headings), ...rows),
    ...origins.map((text) => element("p", { className: "help" }, text)),
  ];
  return element("tr", { className: "answers" }, element("td", { colSpan: columns.length }, ...content));
}

function rowsOf(student) {
  const isOpen = view.open.has(student);
  const row = element("tr", { className: isOpen ? "student open" : "student" }, ...columns.map((column) => column.cell(student)));
  row.onclick = () => {
    if (view.open.delete(student)) row.nextSibling.remove();
    else view.open.add(student);
    const fresh = rowsOf(student);
    row.replaceWith(...fresh);
    fresh[0].querySelector("button").focus({ preventScroll: true });
  };
  return isOpen ? [row, answersOf(student)] : [row];
}

function render() {
  const terms = folded(search.value).split(/\s+/);
  const found = students.filter((student) => terms.every((term) => student.searched.includes(term)));
  if (view.sortedBy) found.sort((a, b) => view.direction * view.sortedBy.compare(a, b));
  const shown = found.slice(0, view.limit);
  table.tBodies[0].replaceChildren(...shown.flatMap(rowsOf));
  document.getElementById("shown").textContent = phrase("shown", { shown: shown.length, all: students.length });
  showAll.hidden = shown.length === found.length;
}

function headingOf(column) {
  const heading = element("th", { className: column.className, scope: "col" }, element("button", {}, column.heading));
  heading.onclick = () => {
    view.direction = view.sortedBy === column ? -view.direction : 1;
    view.sortedBy = column;
    for (const other of heading.parentNode.children) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", view.direction > 0 ? "ascending" : "descending");
    render();
  };
  return heading;
}

for (const question of questions) question.entryOf = new Map(question.rows.map((row, at) => [row, at]));
students.forEach((student, row) => Object.assign(student, { row, searched: folded(`${student.id} ${student.name} ${student.section}`) }));
for (const link of document.querySelectorAll("[data-student]")) {
  link.onclick = () => {
    search.value = link.dataset.student;
    view.open = new Set(students.filter((student) => student.id === link.dataset.student));
    render();
  };
}
search.oninput = render;
showAll.onclick = () => {
  view.limit = Infinity;
  render();
};
table.tHead.append(element("tr", {}, ...columns.map(headingOf)));
render();
