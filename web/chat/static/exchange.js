// Talking to the server. Each message has a key, so sending it again is always safe.

const TIMEOUT_MS = 20_000;
const PHOTO_TIMEOUT_MS = 180_000;
const NEVER_ACCEPTED = [400, 404, 409, 413, 422];

export class SignedOut extends Error {}
export class Rejected extends Error {}
export class TooFast extends Error {}

async function call(path, options = {}, timeout = TIMEOUT_MS) {
  const response = await fetch(path, {
    ...options,
    headers: { Accept: "application/json", ...options.headers },
    signal: AbortSignal.timeout(timeout),
  });
  if (response.status === 401) throw new SignedOut();
  if (response.status === 413 && !response.headers.get("content-type")?.includes("json")) {
    throw new Rejected("大きすぎるため送れません。");
  }
  // A Wi-Fi login page also answers 200, so only our own JSON counts as an answer.
  const answer = await response.json();
  if (response.ok) return answer;
  if (response.status === 429) throw new TooFast(answer.detail);
  throw new (NEVER_ACCEPTED.includes(response.status) ? Rejected : Error)(answer.detail);
}

export function serverFor(user) {
  let csrf = "";
  return {
    async linesAfter(cursor) {
      const answer = await call(`/chat/lines?after=${cursor}`);
      if (answer.user !== user) throw new SignedOut();
      csrf = answer.csrf;
      return answer.lines;
    },
    async send(message) {
      const body = new FormData();
      for (const name of ["key", "text", "payload", "photo", "latitude", "longitude"]) {
        if (name in message) body.append(name, message[name]);
      }
      body.append("user", user);
      body.append("waited_seconds", Math.floor((Date.now() - message.typedAt) / 1000));
      const options = { method: "POST", body, headers: { "X-CSRF-Token": csrf } };
      const answer = await call("/chat/messages", options, message.photo ? PHOTO_TIMEOUT_MS : TIMEOUT_MS);
      if (!("new" in answer)) throw new Error("not our server");
    },
  };
}
