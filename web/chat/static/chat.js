// Every message is stored on the device first, and leaves the queue only when the server has it.

import { element, lineElement, unsentElement } from "./bubbles.js";
import { Rejected, SignedOut, TooFast, serverFor } from "./exchange.js";
import { sendablePhoto } from "./photos.js";
import { openQueue } from "./queue.js";

const EVERY_MS = 2000;
const DOUBLE_TAP_MS = 600;

const part = (id) => document.getElementById(id);
const [scroller, text, banner, trouble] = ["scroller", "text", "connection", "trouble"].map(part);
const user = part("composer").dataset.user;
const server = serverFor(user);
const opening = openQueue(user);

let cursor = 0;
let rejected = null;
let shownUnsent = "";
let lastPress = {};
let running = false;
let again = false;
let timer;

function complain(message) {
  trouble.replaceChildren(message);
  trouble.hidden = !message;
}

function keepingPlace(change) {
  const atEnd = scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight < 120;
  change();
  if (atEnd) scroller.scrollTop = scroller.scrollHeight;
}

// When the list gets shorter, as when a phone is turned, what was at its bottom stays there.
let shownHeight = scroller.clientHeight;
new ResizeObserver(() => {
  scroller.scrollTop += Math.max(0, shownHeight - scroller.clientHeight);
  shownHeight = scroller.clientHeight;
}).observe(scroller);

async function showUnsent() {
  const queue = await opening;
  const unsent = await queue.all();
  const waiting = banner.hidden && !unsent.some((message) => message.key === rejected?.key);
  const signature = JSON.stringify([unsent.map((message) => message.key), waiting, rejected]);
  if (signature === shownUnsent) return;
  shownUnsent = signature;
  const lines = unsent.map((message) =>
    message.key === rejected?.key
      ? unsentElement(message, `送れません: ${rejected.why}`, () => queue.remove(message).then(exchange))
      : unsentElement(message, waiting ? "送っています…" : "未送信"),
  );
  keepingPlace(() => part("waiting").replaceChildren(...lines));
}

async function showNewLines() {
  const lines = await server.linesAfter(cursor);
  cursor = lines.at(-1)?.id ?? cursor;
  part("welcome").hidden = cursor > 0;
  keepingPlace(() => part("lines").append(...lines.map((line) => lineElement(line, press))));
}

async function sendUnsent(queue) {
  for (let message; (message = (await queue.all())[0]) && message.key !== rejected?.key; ) {
    try {
      await server.send(message);
    } catch (error) {
      if (!(error instanceof Rejected)) throw error;
      if ((await queue.all()).length > 1) {
        // A 送信 waiting behind it must not file a report that lacks it.
        rejected = { key: message.key, why: error.message };
        return;
      }
      complain(error.message);
      if (!message.payload) text.value ||= message.text ?? "";
    }
    await queue.remove(message);
    await showNewLines();
    await showUnsent();
  }
}

function explain(error, queue) {
  const kept = queue.durable ? "この端末に保存し、" : "この画面を開いている間は残り、";
  let parts = [`接続が切れています。入力した内容は${kept}つながり次第送ります。急ぐときは電話で報告してください。`];
  if (error instanceof TooFast) parts = [error.message];
  if (error instanceof SignedOut) {
    const link = element("a", { href: "/login?next=/chat" }, "ログイン");
    parts = [`ログインが切れています。未送信の内容は${kept}ログイン後に送ります。`, link];
  }
  if (banner.hidden || banner.firstChild?.nodeValue !== parts[0]) banner.replaceChildren(...parts);
  keepingPlace(() => (banner.hidden = false));
}

async function exchange() {
  again = running;
  if (running) return;
  running = true;
  clearTimeout(timer);
  const queue = await opening;
  try {
    await showNewLines();
    await sendUnsent(queue);
    banner.hidden = true;
  } catch (error) {
    explain(error, queue);
  }
  running = false;
  timer = setTimeout(exchange, again ? 0 : EVERY_MS);
  await showUnsent();
}

async function say(contents) {
  const key = crypto.getRandomValues(new Uint32Array(4)).join("-");
  complain("");
  try {
    await (await opening).add({ ...contents, key, typedAt: Date.now() });
  } catch {
    if (!contents.payload) text.value ||= contents.text ?? "";
    complain("この端末に保存できないため、送っていません。空き容量を確認し、画面を読み込み直してください。");
    return;
  }
  await showUnsent();
  scroller.scrollTop = scroller.scrollHeight;
  exchange();
}

function takeText() {
  const typed = text.value.trim();
  text.value = "";
  return typed;
}

function press(button) {
  if (lastPress.button === button && Date.now() - lastPress.at < DOUBLE_TAP_MS) return;
  lastPress = { button, at: Date.now() };
  say({ text: button.label, payload: button.payload });
}

part("composer").addEventListener("submit", (event) => {
  event.preventDefault();
  const typed = takeText();
  if (typed) say({ text: typed });
  text.focus();
});

text.addEventListener("keydown", (event) => {
  // Enter also confirms a conversion to kanji; Safari marks that only by key code 229.
  const converting = event.isComposing || event.keyCode === 229;
  const onTouchScreen = matchMedia("(pointer: coarse)").matches;
  if (event.key !== "Enter" || converting || event.shiftKey || onTouchScreen) return;
  event.preventDefault();
  part("composer").requestSubmit();
});

part("choose-photo").addEventListener("click", () => part("photo").click());
part("photo").addEventListener("change", async ({ target }) => {
  for (const file of [...target.files]) await say({ photo: await sendablePhoto(file), text: takeText() });
  target.value = "";
});

part("locate").addEventListener("click", () =>
  navigator.geolocation.getCurrentPosition(
    ({ coords }) => say({ latitude: coords.latitude, longitude: coords.longitude }),
    () => complain("現在地を取得できません。位置情報の許可を確認するか、住所を入力してください。"),
    { enableHighAccuracy: true, timeout: 20_000 },
  ),
);

for (const change of ["online", "offline"]) window.addEventListener(change, exchange);
document.addEventListener("visibilitychange", () => document.hidden || exchange());
showUnsent().then(exchange);

// With the worker, this page also opens with no connection. Browsers allow one only over https.
navigator.serviceWorker
  ?.register("/chat-worker.js", { scope: "/chat" })
  .then(() => navigator.serviceWorker.ready)
  .then(({ active }) => {
    const loaded = performance.getEntriesByType("resource").map((entry) => entry.name);
    active.postMessage(loaded.filter((address) => new URL(address).pathname.startsWith("/static/")));
  })
  .catch(() => {});
