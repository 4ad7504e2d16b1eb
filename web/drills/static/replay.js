// Shows one step of the timeline that the page already holds. It asks the server for nothing.

const byId = (id) => document.getElementById(id);
const all = (selector) => [...document.querySelectorAll(selector)];

const log = all("#log li");
const places = log.map((line) => Number(line.dataset.place));
const [marks, cursors, holdings] = ["[data-mark]", ".cursor", "[data-since]"].map(all);
const last = log.length - 1;
let step = Number(byId("player").dataset.step);
let timer = null;
let addressTimer;

function show(wanted) {
  log[step].removeAttribute("aria-current");
  step = Math.min(Math.max(wanted, 0), last);
  const [time, what] = log[step].children;
  log[step].setAttribute("aria-current", "step");
  byId("time").textContent = time.textContent;
  byId("time").title = time.title;
  byId("now").replaceChildren(what.cloneNode(true));
  byId("count").textContent = `${step + 1}/${log.length}`;
  byId("scrub").value = step;
  byId("scrub").setAttribute("aria-valuetext", `${time.title} ${time.textContent}`);
  for (const cursor of cursors) {
    for (const end of ["x1", "x2"]) cursor.setAttribute(end, `${places[step]}%`);
  }
  for (const mark of marks) {
    mark.classList.toggle("later", Number(mark.dataset.mark) > step);
    mark.classList.toggle("current", Number(mark.dataset.mark) === step);
  }
  for (const holding of holdings) {
    holding.hidden = step < Number(holding.dataset.since) || step >= Number(holding.dataset.until);
    holding.classList.toggle("fresh", Number(holding.dataset.since) === step);
  }
  // Browsers limit how often the address may change.
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", time.href), 400);
}

function stop() {
  clearTimeout(timer);
  timer = null;
  byId("play").textContent = "再生";
}

function playOn() {
  if (step === last) return stop();
  byId("play").textContent = "停止";
  timer = setTimeout(() => {
    show(step + 1);
    playOn();
  }, Number(byId("pace").value));
}

function toggle() {
  if (timer !== null) return stop();
  if (step === last) show(0);
  playOn();
}

function go(wanted) {
  stop();
  show(wanted);
}

function scrubTo(event) {
  const { left, width } = event.currentTarget.getBoundingClientRect();
  const place = (100 * (event.clientX - left)) / width;
  go(places.findLastIndex((one) => one <= place));
}

byId("play").addEventListener("click", toggle);
byId("back").addEventListener("click", () => go(step - 1));
byId("next").addEventListener("click", () => go(step + 1));
byId("scrub").addEventListener("input", (event) => go(Number(event.target.value)));
for (const lane of all(".lane")) {
  lane.addEventListener("pointerdown", (event) => {
    const mark = event.target.closest("[data-mark]");
    if (mark) return go(Number(mark.dataset.mark));
    lane.setPointerCapture(event.pointerId);
    scrubTo(event);
  });
  lane.addEventListener("pointermove", (event) => lane.hasPointerCapture(event.pointerId) && scrubTo(event));
}
log.forEach((line, index) => {
  line.firstElementChild.addEventListener("click", (event) => {
    event.preventDefault();
    go(index);
  });
});

// Details that the viewer has opened stay open as the next 報 replaces the last.
for (const holding of holdings) {
  holding.querySelector("summary").addEventListener("click", () => {
    const open = !holding.querySelector("details").open;
    for (const other of holding.parentElement.querySelectorAll("article")) {
      if (other !== holding && other.dataset.incident === holding.dataset.incident) {
        other.querySelector("details").open = open;
      }
    }
  });
}

document.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey || event.target.matches("select")) return;
  const to = { ArrowLeft: step - 1, ArrowRight: step + 1, Home: 0, End: last }[event.key];
  if (to !== undefined) go(to);
  else if (event.key === " " && !event.target.matches("button, summary")) toggle();
  else return;
  event.preventDefault();
});

show(step);
