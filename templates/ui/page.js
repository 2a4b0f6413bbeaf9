// What the server's pages cannot do alone. Users' text goes into the page only as text.
"use strict";

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
const isField = (element) => element.matches("select, textarea, input:not([type=checkbox], [type=radio], [type=file])");

function tell(notice, text) {
  notice.textContent = text;
  notice.hidden = !text;
}

// Loading a screen again keeps the scroll position, the focus and what was unfolded.

function rememberPlace() {
  const open = all("details[open][id]").map((details) => details.id);
  const place = { path: location.pathname, top: scrollY, focus: document.activeElement.id, open };
  sessionStorage.setItem("place", JSON.stringify(place));
}

const place = JSON.parse(sessionStorage.getItem("place"));
sessionStorage.removeItem("place");

function restorePlace() {
  if (place?.path !== location.pathname) return;
  for (const id of place.open) document.getElementById(id)?.setAttribute("open", "");
  document.getElementById(place.focus)?.focus({ preventScroll: true });
  scrollTo(0, place.top);
}

// Not `reload`, which would send a refused form once more.
function showAgain() {
  rememberPlace();
  location.replace(location.pathname + location.search);
}

// Jobs

let isBusyHere = false; // the teacher is typing
let isLeaving = false; // the next screen is on its way, so a key or a click may be meant for that one
document.addEventListener("input", ({ target }) => (isBusyHere ||= !target.closest("[data-save], .preview")));

async function follow(strip) {
  const [title, bar, count] = strip.children;
  for (;;) {
    const job = await fetch(strip.dataset.progress).then((response) => response.json(), () => null);
    if (!job) return strip.replaceChildren(document.body.dataset.offline);
    if (!job.is_running) break;
    title.textContent = job.stage;
    if (job.total) Object.assign(bar, { max: job.total, value: job.done });
    count.textContent = job.total > 3 ? `${job.done} / ${job.total}` : "";
    await pause(300);
  }
  await saves;
  if (isLeaving) return;
  if (!isBusyHere) return showAgain();
  const link = Object.assign(document.createElement("a"), { href: location.pathname + location.search });
  link.textContent = strip.dataset.done;
  strip.replaceChildren(link);
}

// Files

document.addEventListener("drop", (event) => {
  const input = event.target.closest("input[type=file]");
  if (!event.dataTransfer.types.includes("Files")) return;
  // Dropped beside its place, a file would be opened in place of the page.
  if (!input) return event.preventDefault();
  input.parentNode.classList.remove("over");
  if ([...event.dataTransfer.items].some((item) => item.webkitGetAsEntry()?.isDirectory)) {
    event.preventDefault();
    tell(input.form.querySelector("[data-drop-error]"), input.dataset.folder);
  }
});
document.addEventListener("dragover", (event) => {
  if (event.target.type !== "file" && event.dataTransfer.types.includes("Files")) event.preventDefault();
});
for (const input of all(".drop input")) {
  input.ondragenter = input.ondragleave = ({ type }) => input.parentNode.classList.toggle("over", type === "dragenter");
  input.onchange = () => {
    const size = [...input.files].reduce((sum, file) => sum + file.size, 0);
    if (size > input.dataset.most) {
      input.value = "";
      return tell(input.form.querySelector("[data-drop-error]"), input.dataset.tooLarge);
    }
    if (!input.files.length) return;
    input.parentNode.classList.add("waiting");
    input.form.requestSubmit();
  };
}

// The Compose step. Each small form is saved as it changes, one after another.

let saves = Promise.resolve();
const sheet = document.querySelector("[data-version]");
const noticeOf = (element) => element.querySelector(":scope > .notice.error");

function save(form) {
  const body = new URLSearchParams(new FormData(form));
  saves = saves.then(async () => {
    const { error, before, after } = await fetch(form.dataset.save, { method: "POST", body, keepalive: true })
      .then((response) => response.json())
      .catch(() => ({ error: document.body.dataset.offline }));
    delete noticeOf(form).dataset.fromPreview;
    tell(noticeOf(form), error);
    if (error) return;
    if ("reloads" in form.dataset || before !== sheet.dataset.version) return showAgain();
    sheet.dataset.version = after;
    if (body.get("setting") === "title") document.querySelector("h1").textContent = body.get("value");
    for (const line of all("[data-saved]")) line.textContent = line.dataset.saved;
    preview?.refresh();
  });
}

document.addEventListener("change", ({ target }) => {
  const form = target.form;
  if (form?.dataset.save && !("onRequest" in target.dataset)) {
    // Points or a kind for a question that is not ticked mean that it is wanted.
    if (form.elements.asked && target !== form.elements.asked && target.value) form.elements.asked.checked = true;
    save(form);
  } else if (form && "onChange" in form.dataset) {
    rememberPlace();
    form.requestSubmit();
  }
});

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (isLeaving) return event.preventDefault();
  if (form.dataset.confirm && !confirm(form.dataset.confirm)) return event.preventDefault();
  if (form.dataset.save) {
    event.preventDefault();
    save(form);
  } else {
    isLeaving = true;
  }
});
addEventListener("pageshow", () => (isLeaving = false));

// The teacher may be coming back from an editor.
addEventListener("focus", () => {
  if (!sheet) return;
  saves = saves.then(async () => {
    const known = sheet.dataset.version;
    if ((await fetch(sheet.dataset.check).then((response) => response.json()).catch(() => known)) !== known) showAgain();
  });
});

// A link waits for the change that clicking it has just set off.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]:not([target])");
  if (!link || !sheet || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  saves.then(() => location.assign(link.href));
});

class Preview {
  student = 0;
  isWanted = false;

  constructor(pane) {
    this.pane = pane;
    this.pages = pane.querySelector(".pages");
    pane.querySelector("[data-next-student]").onclick = () => {
      this.student += 1;
      this.refresh();
    };
  }

  async refresh() {
    this.isWanted = true;
    if (this.pane.ariaBusy === "true") return;
    this.pane.ariaBusy = "true";
    while (this.isWanted) {
      this.isWanted = false;
      const address = new URL(this.pane.dataset.preview, location);
      address.searchParams.set("student", this.student);
      const top = this.pages.scrollTop;
      this.pages.replaceChildren(...(await fragment(address)));
      await Promise.allSettled(all("img", this.pages).map((picture) => picture.decode()));
      this.pages.scrollTop = top;
    }
    this.placeError();
    this.pane.ariaBusy = "false";
  }

  // Repeat the pages' error at the field, or else the problem, that it is about.
  placeError() {
    for (const notice of all("[data-from-preview]")) tell(notice, "");
    const { keys, cause } = this.pages.querySelector("[data-keys]")?.dataset ?? {};
    const owner = all(".form [data-keys]").findLast((one) => `${keys}.`.startsWith(`${one.dataset.keys}.`));
    if (!owner) return;
    noticeOf(owner).dataset.fromPreview = "";
    tell(noticeOf(owner), cause);
    owner.closest("details")?.setAttribute("open", "");
  }
}

// The server's own HTML, in which it has escaped all text. Of a whole error page, only the message is taken.
async function fragment(address) {
  const holder = document.createElement("template");
  try {
    const response = await fetch(address);
    holder.innerHTML = await response.text();
    if (response.ok) return [...holder.content.children];
  } catch {
    // the message below says that the server has gone
  }
  const notice = Object.assign(document.createElement("p"), { className: "notice error" });
  notice.textContent = holder.content.querySelector("main .error")?.textContent ?? document.body.dataset.offline;
  return [notice];
}

const pane = document.querySelector("[data-preview]");
const preview = pane && new Preview(pane);

async function loadTheRest() {
  const waiting = all("[data-load]");
  if (pane) pane.ariaBusy = "true";
  for (const part of waiting) part.replaceWith(...(await fragment(part.dataset.load)));
  if (waiting.length) {
    restorePlace();
    if (location.hash && pane) document.getElementById(location.hash.slice(1))?.scrollIntoView();
  }
  if (pane) pane.ariaBusy = "false";
  preview?.refresh();
}

// Keys and lists

document.addEventListener("keydown", (event) => {
  const { target } = event;
  if (event.key === "Escape" && isField(target)) return target.blur();
  if (isField(target) || target.type === "radio" || event.repeat || event.altKey) return;
  // A Czech keyboard has letters on the row of digits.
  let key = /^Digit\d$/.test(event.code) && event.key !== "/" ? event.code.at(-1) : event.key;
  if (event.ctrlKey || event.metaKey) key = key === "z" ? "u" : "";
  const control = all("[data-key]").find((one) => one.dataset.key.toLowerCase() === key.toLowerCase());
  if (!control) return;
  event.preventDefault();
  if (isLeaving) return;
  if (isField(control)) {
    control.focus();
    control.select?.();
  } else {
    control.click();
    isLeaving ||= control.matches("a");
  }
});

const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

for (const search of all("[data-filter]")) {
  search.oninput = () => {
    const terms = folded(search.value).split(/\s+/);
    for (const one of all(search.dataset.filter)) {
      const text = folded(`${one.textContent} ${one.closest("[data-group]")?.firstElementChild.textContent ?? ""}`);
      one.hidden = !terms.every((term) => text.includes(term));
    }
    for (const group of all("[data-group]")) {
      group.hidden = search.value !== "" && !group.querySelector(`${search.dataset.filter}:not([hidden])`);
    }
  };
}

restorePlace();
document.querySelector("[data-attention]")?.focus();
all("[data-progress]").forEach(follow);
loadTheRest();
