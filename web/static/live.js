// Keeps every element with `data-live` and an id up to date, by fetching this page again.
// Only what differs is touched, so focus, typed text, selections and open details stay.

const EVERY_MS = 3000;
const HIDDEN_EVERY_MS = 20000;
const TIMEOUT_MS = 10000;

const banner = document.getElementById("connection");
const address = document.querySelector("[data-live-url]")?.dataset.liveUrl ?? location.href;
// A `details` is the user's to open and close, but it opens once when the server begins to ask.
const askedOpen = new WeakSet(document.querySelectorAll("details[open]"));
let lastSuccess = new Date();
let timer;
let refreshing = false;

const keyOf = (node) => `${node.nodeName}#${node.getAttribute?.("id") ?? ""}`;

function copyAttributes(from, to) {
  const usersOwn = (name) => name === "open" || name === "aria-busy";
  for (const name of to.getAttributeNames()) {
    if (!from.hasAttribute(name) && !usersOwn(name)) to.removeAttribute(name);
  }
  for (const { name, value } of from.attributes) {
    if (to.getAttribute(name) !== value && !usersOwn(name)) to.setAttribute(name, value);
  }
}

function update(shown, fresh) {
  if (shown.nodeName === "DETAILS") {
    if (fresh.open && !askedOpen.has(shown)) shown.open = true;
    askedOpen[fresh.open ? "add" : "delete"](shown);
  }
  if (shown.isEqualNode(fresh)) return;
  if (shown.nodeType !== Node.ELEMENT_NODE) {
    shown.nodeValue = fresh.nodeValue;
    return;
  }
  if (shown.matches("input:not([type=hidden]), textarea, select")) return;
  copyAttributes(fresh, shown);
  const spare = new Map();
  for (const child of shown.childNodes) {
    if (!spare.has(keyOf(child))) spare.set(keyOf(child), []);
    spare.get(keyOf(child)).push(child);
  }
  const wanted = [...fresh.childNodes].map((child) => {
    const existing = spare.get(keyOf(child))?.shift();
    if (existing) update(existing, child);
    return existing ?? child;
  });
  for (const child of [...spare.values()].flat()) child.remove();
  wanted.forEach((child, index) => {
    if (shown.childNodes[index] !== child) shown.insertBefore(child, shown.childNodes[index] ?? null);
  });
}

function show(page) {
  if (!page.querySelector("[data-live]")) throw new Error("not our page: a proxy has answered");
  const focused = document.activeElement;
  for (const region of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(region.id);
    if (fresh) update(region, fresh);
  }
  if (focused?.isConnected && focused !== document.activeElement) focused.focus({ preventScroll: true });
  document.title = page.title;
}

function warn(text, link) {
  const time = lastSuccess.toLocaleTimeString("ja-JP", { timeZone: "Asia/Tokyo" });
  const message = `${text}表示は ${time} 時点のものです。`;
  if (banner.hidden || banner.firstChild?.nodeValue !== message) {
    banner.replaceChildren(message, ...(link ? [link] : []));
  }
  banner.hidden = false;
  document.body.classList.add("stale");
}

function signInLink() {
  const next = encodeURIComponent(location.pathname + location.search);
  return Object.assign(document.createElement("a"), { href: `/login?next=${next}`, textContent: "ログイン" });
}

async function refresh() {
  if (refreshing) return;
  refreshing = true;
  clearTimeout(timer);
  try {
    const response = await fetch(address, {
      headers: { "X-Sokuho-Refresh": "1" },
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    if (response.status === 401) {
      warn("ログインの期限が切れたため、更新が止まっています。", signInLink());
    } else if (!response.ok || response.redirected) {
      warn("更新できません。再試行しています。");
    } else {
      show(new DOMParser().parseFromString(await response.text(), "text/html"));
      lastSuccess = new Date();
      banner.hidden = true;
      document.body.classList.remove("stale");
    }
  } catch {
    warn("接続が切れています。再接続しています。");
  }
  refreshing = false;
  timer = setTimeout(refresh, document.hidden ? HIDDEN_EVERY_MS : EVERY_MS);
}

if (document.querySelector("[data-live]")) {
  timer = setTimeout(refresh, EVERY_MS);
  for (const change of ["online", "offline"]) window.addEventListener(change, refresh);
  document.addEventListener("visibilitychange", () => document.hidden || refresh());
}
