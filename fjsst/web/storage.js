// The browser's half of fjsst/ui/session/browser_storage.py: workspaces, kept in IndexedDB.
//
// Each session of the server writes under an id of its own, so tabs never overwrite each other.
// Streamlit calls the default export on every change of data, and what must outlast that is kept
// on the window.

const DATABASE = "fjsst";
const LAST_IN_TAB = "fjsst-workspace"; // in sessionStorage, which outlasts a reload
const COOKIE = "fjsst_kept";
const COOKIE_SECONDS = 365 * 24 * 3600;
const MOST_WORKSPACES = 20;
const MOST_CONTINUED = 5;
const OPENING_MILLISECONDS = 10_000; // some browsers never answer where storage is blocked

/**
 * @typedef {object} Contents A workspace, as the server describes it.
 * @property {string} index JSON that refers to parts
 * @property {string[]} names of those parts
 * @property {string} title
 * @property {boolean} own whether it holds a file or an edit, which no run brings back
 *
 * @typedef {Contents & {id: string, savedAt: number, continued: boolean}} Stored
 *   `continued` means that a later workspace began as a copy of it.
 *
 * @typedef {object} Message
 * @property {string} id of this session's workspace
 * @property {Contents} [contents] to store
 * @property {Record<string, string>} [parts] those not sent before
 * @property {string[]} [continues] workspaces that this one has taken over whole
 * @property {"link" | "page"} [arrival] what the address named, while the server awaits work
 * @property {string} [open] the workspace that the visitor asked for
 * @property {boolean} [list] whether the earlier workspaces are on show
 * @property {boolean} [forget]
 * @property {boolean} [passing] whether it comes from a component that will soon be gone
 *
 * @typedef {(event: string, value: unknown) => void} Send
 */

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function answer(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/**
 * Runs `work` in one transaction, so that a failure leaves all as it was.
 * @template T
 * @param {IDBTransactionMode} mode
 * @param {(workspaces: IDBObjectStore, parts: IDBObjectStore) => Promise<T>} work
 * @returns {Promise<T>}
 */
async function transact(mode, work) {
  const opening = indexedDB.open(DATABASE);
  opening.onupgradeneeded = () => {
    opening.result.createObjectStore("workspaces", { keyPath: "id" });
    opening.result.createObjectStore("parts"); // by [id, name]
  };
  /** @type {Promise<never>} */
  const late = new Promise((_, reject) => setTimeout(reject, OPENING_MILLISECONDS));
  const database = await Promise.race([answer(opening), late]);
  try {
    const transaction = database.transaction(["workspaces", "parts"], mode);
    return await new Promise((resolve, reject) => {
      const result = work(transaction.objectStore("workspaces"), transaction.objectStore("parts"));
      transaction.oncomplete = () => resolve(result);
      transaction.onabort = () => reject(transaction.error);
      result.catch((error) => {
        reject(error);
        if (!transaction.error) transaction.abort();
      });
    });
  } finally {
    database.close();
  }
}

/**
 * @param {IDBObjectStore} workspaces
 * @returns {Promise<Stored[]>} the latest first
 */
async function allIn(workspaces) {
  return (await answer(workspaces.getAll())).sort((a, b) => b.savedAt - a.savedAt);
}

/**
 * What must go to make room: copies first, then what a run brings back, and the oldest of each.
 * @param {Stored[]} others the latest first
 * @param {number} mostContinued
 */
function surplus(others, mostContinued) {
  const rest = others.filter(({ continued }) => !continued).sort((a, b) => +b.own - +a.own);
  const continued = others.filter(({ continued }) => continued);
  return [...continued.slice(mostContinued), ...rest.slice(MOST_WORKSPACES - 1)];
}

/** @param {number} seconds The cookie tells the server to wait for stored work before it draws. */
function setCookie(seconds) {
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API needs https
  document.cookie = `${COOKIE}=1; max-age=${seconds}; path=/; samesite=lax`;
}

/** This tab's part in one session of the server. */
class Keeper {
  /** @type {Map<string, string>} held here too, to try again after a failure */
  parts = new Map();
  /** @type {Map<string, number>} when each workspace that was opened had been saved */
  opened = new Map();
  /** @type {Record<string, string>} the last of each report, so that none is repeated */
  reported = { earlier: "[]", problem: '""' };
  /** @type {Send} */
  send = () => {};
  /** @type {string | null} this tab's last workspace, which nothing writes to any more */
  ended = null;
  queue = Promise.resolve();
  started = false;

  /**
   * @param {string} id
   * @param {boolean} reconnected whether an earlier session ran in this window
   */
  constructor(id, reconnected) {
    this.id = id;
    const [load] = /** @type {PerformanceNavigationTiming[]} */ (
      performance.getEntriesByType("navigation")
    );
    this.loadedBy = reconnected ? "reload" : load?.type;
  }

  /** @param {Message} message */
  take(message) {
    for (const [name, text] of Object.entries(message.parts ?? {})) this.parts.set(name, text);
    this.queue = this.queue
      .then(() => this.handle(message))
      .catch((error) => {
        if (message.arrival || message.open) this.send("opened", {});
        if (!message.contents) return; // nothing is at stake yet
        this.report("problem", error?.name === "QuotaExceededError" ? "full" : "blocked");
      });
  }

  /** @param {Message} message */
  async handle({ contents, continues = [], arrival, open, list, forget }) {
    const first = !this.started;
    this.started = true;
    if (first && forget) await this.forget();
    if (contents) await this.save(contents, continues);
    if (!(first || arrival || open || list)) return;
    const all = await transact("readonly", allIn);
    const wanted = arrival ? this.toResume(all, arrival) : all.find(({ id }) => id === open);
    const opened = wanted ? await this.read(wanted) : {};
    const earlier = all
      .filter(({ id, continued }) => id !== this.id && !continued && !this.opened.has(id))
      .map(({ id, title, savedAt }) => {
        const when = new Date(savedAt).toLocaleString([], {
          dateStyle: "medium",
          timeStyle: "short",
        });
        return { id, title, when };
      });
    this.report("earlier", earlier);
    if (arrival || open) this.send("opened", opened);
  }

  /**
   * This tab's own work if it has come back, or else the latest. A link opens what it names.
   * @param {Stored[]} all
   * @param {"link" | "page"} arrival
   */
  toResume(all, arrival) {
    const own = all.find(({ id }) => id === sessionStorage.getItem(LAST_IN_TAB));
    if (arrival === "link" && this.loadedBy === "navigate") return undefined;
    if (own && this.loadedBy === "reload") this.ended = own.id;
    return own ?? (arrival === "page" ? all[0] : undefined);
  }

  /** @param {Stored} stored */
  async read({ id, index, names, savedAt }) {
    const texts = await transact("readonly", (_, parts) =>
      Promise.all(names.map((name) => answer(parts.get([id, name])))),
    );
    this.opened.set(id, savedAt);
    return { id, index, parts: Object.fromEntries(names.map((name, at) => [name, texts[at]])) };
  }

  /**
   * @param {Contents} contents
   * @param {string[]} continues
   */
  async save(contents, continues) {
    if (!contents.names.every((name) => this.parts.has(name))) {
      return this.send("missing", true); // Streamlit skips data that newer data has overtaken
    }
    await this.write(contents, continues, MOST_CONTINUED).catch(() =>
      this.write(contents, continues, 0),
    );
    sessionStorage.setItem(LAST_IN_TAB, this.id);
    setCookie(COOKIE_SECONDS);
    this.report("problem", "");
  }

  /**
   * @param {Contents} contents
   * @param {string[]} continues
   * @param {number} mostContinued
   */
  write(contents, continues, mostContinued) {
    return transact("readwrite", async (workspaces, parts) => {
      const all = await allIn(workspaces);
      const before = all.find(({ id }) => id === this.id);
      const others = all.filter((stored) => stored !== before);
      const taken = others.filter(
        ({ id, savedAt }) => continues.includes(id) && this.opened.get(id) === savedAt,
      );
      if (before?.index === contents.index && taken.every(({ continued }) => continued)) return;
      for (const stored of taken) workspaces.put(Object.assign(stored, { continued: true }));
      const ended = taken.filter(({ id }) => id === this.ended);
      for (const { id } of [...ended, ...surplus(others, mostContinued)]) {
        workspaces.delete(id);
        parts.delete(IDBKeyRange.bound([id], [id, []]));
      }
      for (const name of before?.names ?? []) {
        if (contents.names.includes(name)) continue;
        parts.delete([this.id, name]);
        this.parts.delete(name);
      }
      for (const name of contents.names) {
        if (!before?.names.includes(name)) parts.put(this.parts.get(name), [this.id, name]);
      }
      workspaces.put({ ...contents, id: this.id, savedAt: Date.now(), continued: false });
    });
  }

  async forget() {
    setCookie(0);
    sessionStorage.removeItem(LAST_IN_TAB);
    await transact("readwrite", async (workspaces, parts) => {
      workspaces.clear();
      parts.clear();
    });
  }

  /**
   * Each report runs the page again, so only a change is sent.
   * @param {string} event
   * @param {unknown} value
   */
  report(event, value) {
    const text = JSON.stringify(value);
    if (text !== this.reported[event]) this.send(event, { value });
    this.reported[event] = text;
  }
}

/**
 * After a restart or a long sleep the server has a new session, which Streamlit would leave empty
 * until the next click, and so lose that click.
 * @param {() => void} greet
 */
function onReconnection(greet) {
  const attribute = "data-test-connection-state";
  const app = document.querySelector(`[${attribute}]`);
  if (!app) return;
  const observer = new MutationObserver(() => {
    if (app.getAttribute(attribute) === "CONNECTED") greet();
  });
  observer.observe(app, { attributeFilter: [attribute] });
}

/** @param {{data: string, setTriggerValue: Send}} component */
export default function ({ data, setTriggerValue }) {
  const tab = /** @type {{fjsstKeeper?: Keeper}} */ (window);
  /** @type {Message} */
  const message = JSON.parse(data);
  if (!tab.fjsstKeeper) onReconnection(() => tab.fjsstKeeper?.send("missing", true));
  if (tab.fjsstKeeper?.id !== message.id) {
    tab.fjsstKeeper = new Keeper(message.id, !!tab.fjsstKeeper);
  }
  if (!message.passing) tab.fjsstKeeper.send = setTriggerValue;
  tab.fjsstKeeper.take(message);
}
