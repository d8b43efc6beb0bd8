// Keeps each piece of work in the browser, so that a reload or a restart loses nothing.

import { notify } from "./notices.js";

const STORES = ["works", "titles"]; // apart, so that listing them reads no scenario

const settled = (request) =>
  new Promise((resolve, reject) =>
    Object.assign(request, { onsuccess: () => resolve(request.result), onerror: reject }),
  );

async function connect() {
  const opening = indexedDB.open("meetpass", 1);
  opening.onupgradeneeded = () => STORES.forEach((name) => opening.result.createObjectStore(name, { keyPath: "id" }));
  return settled(opening);
}

const database = await connect().catch(() => null);
let isKept = true;

addEventListener("beforeunload", (event) => isKept || event.preventDefault());

function warn() {
  if (isKept) notify("This browser will not store your edits. Download them before you leave the page.", true);
  isKept = false;
}

function write(change) {
  if (!database) return warn();
  const transaction = database.transaction(STORES, "readwrite");
  change(...STORES.map((name) => transaction.objectStore(name)));
  transaction.commit();
  return new Promise((resolve) => {
    transaction.oncomplete = () => resolve((isKept = true));
    transaction.onabort = () => resolve(warn());
  });
}

const read = async (name, query) => database && settled(query(database.transaction(name).objectStore(name)));

export const keepWork = (work, title) =>
  write((works, titles) => [works.put(work), titles.put({ id: work.id, saved: Date.now(), ...title })]);

export const forgetWork = (id) => write((...stores) => stores.forEach((store) => store.delete(id)));

export const fetchWork = (id) => read("works", (store) => store.get(id));

export async function listWorks() {
  return ((await read("titles", (store) => store.getAll())) ?? []).sort((a, b) => b.saved - a.saved);
}
