// Keeps a copy of the empty chat page, so that it opens with no connection. No message is in it.

const CACHE = "sokuho-chat";

async function keepCopy(files) {
  const page = await fetch("/chat", { headers: { "X-Sokuho-Refresh": "1" } });
  if (!page.ok) return;
  const cache = await caches.open(CACHE);
  await cache.addAll([...new Set(files)]);
  await cache.put("/chat", page);
}

async function networkFirst(request) {
  const copy = () => caches.match(request.mode === "navigate" ? "/chat" : request);
  try {
    const response = await fetch(request);
    return response.status >= 500 ? ((await copy()) ?? response) : response;
  } catch {
    return (await copy()) ?? Response.error();
  }
}

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("message", (event) => event.waitUntil(keepCopy(event.data)));
self.addEventListener("fetch", (event) => {
  const { pathname } = new URL(event.request.url);
  if (pathname === "/chat" || pathname.startsWith("/static/")) event.respondWith(networkFirst(event.request));
});
