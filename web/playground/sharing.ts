// Files and links, in and out.
import type { Answers } from "./answers.js";
import { element, onClick, setEnabled } from "./dom.js";
import { writeLink } from "./link.js";
import { showMessage } from "./readout.js";
import { Runner } from "./runner.js";
import { saveMap, saveWalk } from "./save.js";
import type { Scene } from "./scene.js";
import { SCENES } from "./scenes.js";
import type { Store } from "./store.js";

/** In milliseconds. Browsers refuse to change the address many times a second. */
const LINK_DELAY = 300;

export class Sharing {
  readonly #store: Store;
  readonly #answers: Answers;
  readonly #open: (scene: Scene) => void;
  readonly #redraw: () => void;
  readonly #opener: Runner<"openFile" | "openLink">;

  /** What is being opened, as a message calls it. */
  #opening = "";
  #linked: Scene;
  #linkTimer: number | undefined;

  constructor(store: Store, answers: Answers, open: (scene: Scene) => void, redraw: () => void) {
    this.#store = store;
    this.#answers = answers;
    this.#open = open;
    this.#redraw = redraw;
    this.#linked = store.scene;

    this.#opener = new Runner((response) => {
      if (this.#opener.isBusy) return; // something else has been asked for since
      if ("fault" in response) {
        showMessage(`Could not open ${this.#opening}: ${response.fault.replace(/\.$/, "")}.`, true);
      } else {
        open(response.answer.scene);
        showMessage(response.answer.note && `Opened ${this.#opening}. ${response.answer.note}`);
      }
      redraw();
    });

    this.#listenForFiles();
    addEventListener("hashchange", () => this.openLink());
    onClick("copy-link", () => void this.#copyLink());
    onClick("save-map", () => this.#saveMap());
    onClick("save-walk", () => this.#saveWalk());
  }

  get isOpening(): boolean {
    return this.#opener.isBusy;
  }

  /** Brings the address and the buttons up to date. */
  follow(): void {
    const { scene } = this.#store;
    const { outline, live, tour } = this.#answers;
    setEnabled("save-map", outline !== null);
    setEnabled("save-walk", tour !== null || live?.answer.walk?.status === "ok");
    if (scene === this.#linked) return;

    this.#linked = scene;
    clearTimeout(this.#linkTimer);
    this.#linkTimer = setTimeout(() => void this.#writeAddress(), LINK_DELAY);
  }

  // ---- Links ----

  openLink(): void {
    const link = location.hash.slice(1);
    const builtIn = SCENES.get(link);
    clearTimeout(this.#linkTimer);
    if (builtIn) this.#open(builtIn);
    if (builtIn || link === "") return;

    this.#opening = "the link";
    this.#opener.request("openLink", this.#store.scene, link);
    this.#redraw();
  }

  /** Returns whether the scene fits. If not, the address has none, rather than an old one. */
  async #writeAddress(): Promise<boolean> {
    const { scene } = this.#store;
    const builtIn = [...SCENES].find(([, other]) => other === scene);
    const link = builtIn ? builtIn[0] : await writeLink(scene);
    if (scene === this.#store.scene && !this.isOpening)
      history.replaceState(null, "", `#${link ?? ""}`);
    return link !== null;
  }

  async #copyLink(): Promise<void> {
    if (!(await this.#writeAddress())) {
      showMessage("This map is too large for a link. Save it, and share the file.", true);
      return;
    }
    try {
      await navigator.clipboard.writeText(location.href);
      showMessage("The link is copied. It holds the whole scene.");
    } catch {
      showMessage("Copy the link from the address bar. It holds the whole scene.");
    }
  }

  // ---- Files ----

  #listenForFiles(): void {
    const picker = element("file", HTMLInputElement);
    onClick("open", () => picker.click());
    picker.addEventListener("change", () => {
      this.#openFile(picker.files?.[0]);
      picker.value = ""; // so that the same file can be opened again
    });

    const { body } = document;
    body.addEventListener("dragover", (event) => {
      event.preventDefault();
      body.classList.add("dropping");
    });
    body.addEventListener("dragleave", () => body.classList.remove("dropping"));
    body.addEventListener("drop", (event) => {
      event.preventDefault();
      body.classList.remove("dropping");
      this.#openFile(event.dataTransfer?.files[0]);
    });
  }

  #openFile(file: File | undefined): void {
    if (!file) return;
    const asObstacles = element("as-obstacles", HTMLInputElement).checked;
    this.#opening = `“${file.name}”`;
    showMessage(`Opening ${this.#opening}…`);
    this.#opener.request("openFile", this.#store.scene, file, asObstacles);
    this.#redraw();
  }

  #saveMap(): void {
    const { outline } = this.#answers;
    if (outline) saveMap(this.#store.scene, outline);
  }

  #saveWalk(): void {
    const { live, tour } = this.#answers;
    if (tour) {
      const { stops, length } = tour.answer.tour;
      const points = stops.flatMap(({ leg }, i) => leg.slice(i === 0 ? 0 : 1));
      saveWalk(tour.scene, tour.answer, points, length);
    } else if (live?.answer.walk?.status === "ok") {
      const { points, length } = live.answer.walk;
      saveWalk(live.scene, live.answer, points, length);
    }
  }
}
