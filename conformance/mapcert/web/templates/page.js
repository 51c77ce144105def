"use strict";
const { token, language, piece } = document.body.dataset;
const byId = id => document.getElementById(id), words = byId("words").dataset;
const POLL_MILLISECONDS = 300, MAX_LISTED = 200;

// By role: what was dropped, each by its name, with the files in it as [path, File].
const chosen = new Map();
let running = null;

const address = (path, query) => `${path}?${new URLSearchParams({ token, ...query })}`;

async function ask(method, path, query, body) {
  const answer = await fetch(address(path, query), { method, body }).catch(() => null);
  const content = await answer?.json().catch(() => null);
  if (!answer?.ok) throw new Error(content?.errors?.join("\n") ?? words.gone);
  return content;
}

function show(view, problem) {
  for (const id of ["choosing", "working", "result"]) byId(id).hidden = id !== view;
  byId("cancelled").hidden = true;
  byId("problem").hidden = !problem;
  byId("problem").querySelector("pre").textContent = problem ?? "";
}

function advance(task, done, total) {
  const bar = document.querySelector("progress");
  byId("task").textContent = task;
  if (done < total) Object.assign(bar, { max: total, value: done });
  else bar.removeAttribute("value");
}

function element(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

function sizeOf(files) {
  return files.reduce((sum, [, file]) => sum + file.size, 0);
}

function describe(name, files) {
  const bytes = sizeOf(files), size = bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
  return files[0][0] === name ? size : `${words.files.replace("#", files.length)} · ${size}`;
}

function list(zone) {
  const dropped = chosen.get(zone.dataset.role);
  const items = [...dropped].slice(0, MAX_LISTED).map(([name, files]) => {
    const item = element("li"), remove = element("button", { type: "button", textContent: "×", ariaLabel: words.remove });
    remove.onclick = () => { dropped.delete(name); list(zone); };
    item.append(element("span", { textContent: name }), element("span", { className: "aside", textContent: describe(name, files) }), remove);
    return item;
  });
  if (dropped.size > MAX_LISTED) items.push(element("li", { textContent: `… ${words.files.replace("#", dropped.size)}` }));
  zone.querySelector("ul").replaceChildren(...items);
  byId("start").disabled = !chosen.get("delivery").size;
  // The page cannot learn what the browser has left out of a folder.
  byId("folders").hidden = ![...chosen.values()].some(each => [...each].some(([name, files]) => files[0][0] !== name));
}

// What has the name of something added before takes its place, as a mended file does.
function add(zone, files) {
  const dropped = chosen.get(zone.dataset.role), fresh = new Set();
  if (zone.dataset.role === "profile") dropped.clear();
  for (const [path, file] of files) {
    const name = path.split("/")[0];
    if (!fresh.has(name)) dropped.set(name, []);
    fresh.add(name);
    dropped.get(name).push([path, file]);
  }
  list(zone);
}

async function* filesUnder(entry) {
  const unreadable = reject => () => reject(new Error(words.unreadable.replace("#", () => entry.name)));
  if (entry.isFile) {
    yield [entry.fullPath.slice(1), await new Promise((resolve, reject) => entry.file(resolve, unreadable(reject)))];
    return;
  }
  // A reader gives a folder's entries a hundred at a time.
  const reader = entry.createReader();
  for (let batch; (batch = await new Promise((resolve, reject) => reader.readEntries(resolve, unreadable(reject)))).length;) {
    for (const inner of batch) {
      // Chromium gives no name where it cannot decode one, and such a folder then opens as its own parent, without end.
      if (!inner.name) throw new Error(words.undecodable.replace("#", () => entry.name));
      yield* filesUnder(inner);
    }
  }
}

async function receive(zone, transfer) {
  // The items can be read only during the event.
  const items = [...transfer.items].filter(item => item.kind === "file").map(item => [item.webkitGetAsEntry(), item.getAsFile()]);
  const files = [];
  for (const [entry, file] of items) {
    if (entry?.isDirectory) for await (const inner of filesUnder(entry)) files.push(inner);
    else files.push([file.name, file]);
  }
  add(zone, files);
}

async function upload(check) {
  const files = [...chosen].flatMap(([role, dropped]) => [...dropped.values()].flat().map(([name, file]) => [name, file, role]));
  const total = sizeOf(files);
  let sent = 0;
  for (const [name, file, role] of files) {
    for (let offset = 0; (!offset || offset < file.size) && running === check; offset += Number(piece)) {
      const body = await file.slice(offset, offset + Number(piece)).arrayBuffer().catch(() => {
        throw new Error(words.unreadable.replace("#", () => name));
      });
      await ask("PUT", `${check.path}/files/${role}`, { name, offset }, body);
      advance(words.copying, sent += body.byteLength, total);
    }
  }
}

async function watch(check) {
  while (running === check) {
    const { state, progress, errors, reports } = await ask("GET", check.path);
    if (running !== check) return;
    if (state === "done") return present(check, reports);
    if (state !== "running") throw new Error(errors.join("\n"));
    advance(progress?.task ?? words.checking, progress?.done, progress?.total);
    await new Promise(resolve => setTimeout(resolve, POLL_MILLISECONDS));
  }
}

function present(check, reports) {
  running = null;
  for (const link of document.querySelectorAll("[data-report]")) {
    link.hidden = !reports.includes(link.dataset.report);
    link.href = address(`${check.path}/reports/${link.dataset.report}`, "save" in link.dataset ? { save: 1 } : {});
  }
  document.querySelector("iframe").contentWindow.location.replace(address(`${check.path}/reports/report.html`));
  show("result");
}

function drop(check) {
  return check?.path && fetch(address(check.path), { method: "DELETE", keepalive: true }).catch(() => null);
}

async function run() {
  const check = running = {}, settings = Object.fromEntries(new FormData(byId("choosing")));
  advance(words.copying, 0, 1);
  show("working");
  // The report before must not show while the new one loads.
  document.querySelector("iframe").contentWindow.location.replace("about:blank");
  try {
    check.path = `/checks/${(await ask("POST", "/checks", { lang: language })).id}`;
    await upload(check);
    if (running !== check) return drop(check);
    await ask("POST", `${check.path}/start`, settings);
    await watch(check);
  } catch (error) {
    await drop(check);
    if (running !== check) return;
    running = null;
    show("choosing", error.message);
  }
}

// The relative path has a slash for each backslash of the name.
const pathOf = file => file.webkitRelativePath.slice(0, -file.name.length) + file.name;

const zones = [...document.querySelectorAll(".drop")];
for (const zone of zones) {
  chosen.set(zone.dataset.role, new Map());
  for (const input of zone.querySelectorAll("input")) input.onchange = () => {
    add(zone, [...input.files].map(file => [pathOf(file), file]));
    input.value = "";
  };
}
for (const button of document.querySelectorAll("[data-pick]")) button.onclick = () => byId(button.dataset.pick).click();

// A drop that misses every box is meant for the delivery. The browser would leave the page for it.
const zoneOf = event => byId("choosing").hidden ? null : event.target.closest?.(".drop") ?? zones[0];
const highlight = zone => zones.forEach(each => each.classList.toggle("over", each === zone));
document.ondragover = event => { event.preventDefault(); highlight(zoneOf(event)); };
document.ondragleave = () => highlight(null);
document.ondrop = event => {
  event.preventDefault();
  highlight(null);
  if (zoneOf(event)) receive(zoneOf(event), event.dataTransfer).catch(error => show("choosing", error.message));
};

byId("choosing").onsubmit = event => { event.preventDefault(); run(); };
byId("cancel").onclick = async () => {
  const check = running;
  running = null;
  await drop(check);
  show("choosing");
  byId("cancelled").hidden = false;
};
byId("adjust").onclick = () => show("choosing");
byId("again").onclick = () => {
  for (const zone of zones) { chosen.get(zone.dataset.role).clear(); list(zone); }
  byId("choosing").reset();
  show("choosing");
};
window.onpagehide = () => drop(running);
