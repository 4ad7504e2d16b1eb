// Messages that the server has not confirmed yet, kept on the device across reloads.

const STORE = "unsent";

const resultOf = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function onDevice(user) {
  const opening = indexedDB.open(`sokuho-chat:${user}`, 1);
  opening.onupgradeneeded = () =>
    opening.result.createObjectStore(STORE, { keyPath: "order", autoIncrement: true });
  const database = await resultOf(opening);
  const change = (act) =>
    new Promise((resolve, reject) => {
      const transaction = database.transaction(STORE, "readwrite", { durability: "strict" });
      act(transaction.objectStore(STORE));
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
  return {
    durable: true,
    all: () => resultOf(database.transaction(STORE).objectStore(STORE).getAll()),
    add: (message) => change((store) => store.add(message)),
    remove: (message) => change((store) => store.delete(message.order)),
  };
}

// Some locked-down browsers allow no storage. Chat must still work there.
function inMemory() {
  let messages = [];
  return {
    durable: false,
    all: async () => messages,
    add: async (message) => (messages = [...messages, message]),
    remove: async (message) => (messages = messages.filter((one) => one.key !== message.key)),
  };
}

export const openQueue = (user) => onDevice(user).catch(inMemory);
