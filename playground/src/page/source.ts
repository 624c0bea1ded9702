/**
 * A box to type in, paste into or drop a file on. A browser takes seconds over each key in a box of
 * 100,000 lines, so of a long text the box holds only the start, and the rest is kept beside it.
 */
import type { Input } from "../protocol.js";
import { plural, startOf } from "../spelling.js";
import { find, findAs } from "./dom.js";

/** A text past the first length is cut to the second, which leaves room to type. */
const MOST_UNITS_IN_BOX = 20_000;
const UNITS_LEFT_IN_BOX = 4000;

/** Beyond this, the copies that a search makes could exhaust a tab's memory. */
const MOST_FILE_MEGABYTES = 100;

/** The text of a file in UTF-8, or in UTF-16 with a byte-order mark; otherwise null. */
function decode(bytes: Uint8Array): string | null {
  const mark = String.fromCharCode(...bytes.subarray(0, 2));
  const encoding = mark === "\xff\xfe" ? "utf-16le" : mark === "\xfe\xff" ? "utf-16be" : "utf-8";
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return text.includes("\0") ? null : text;
  } catch {
    return null;
  }
}

export class Source {
  readonly #box: HTMLTextAreaElement;
  readonly #note: HTMLElement;
  #rest = "";
  /** A file that is no plain text, for the reader of lists. */
  #bytes: Uint8Array | null = null;
  #name = "";
  #revision = 0;

  constructor(
    selector: string,
    readonly takesAnyFile: boolean,
    readonly onChange: () => void,
  ) {
    this.#box = findAs(HTMLTextAreaElement, `${selector} textarea`);
    this.#note = find(`${selector} [data-part=note]`);
    this.#listenToBox();
    this.#listenForFiles(selector);
    find(`${selector} [data-part=clear]`).addEventListener("click", () => {
      this.set("");
      this.#box.focus();
    });
  }

  get input(): Input<string> {
    return { content: this.#box.value + this.#rest, name: this.#name, revision: this.#revision };
  }

  get anyInput(): Input<string | Uint8Array> {
    return { ...this.input, ...(this.#bytes && { content: this.#bytes }) };
  }

  set(content: string | Uint8Array, name = ""): void {
    const text = typeof content === "string" ? content.replace(/\r\n?/g, "\n") : "";
    let shown = text;
    if (text.length > MOST_UNITS_IN_BOX) {
      const lineEnd = text.lastIndexOf("\n", UNITS_LEFT_IN_BOX);
      shown = startOf(text, lineEnd > 0 ? lineEnd : UNITS_LEFT_IN_BOX);
    }
    this.#box.value = shown;
    this.#box.setSelectionRange(0, 0);
    this.#box.scrollTop = 0;
    this.#rest = text.slice(shown.length);
    this.#bytes = typeof content === "string" ? null : content;
    this.#box.readOnly = this.#bytes !== null;
    this.#name = name;
    this.#describe();
    this.#changed();
  }

  /** Shows what was read from a file that cannot be edited. */
  preview(lines: string[]): void {
    if (this.#bytes) this.#box.value = lines.join("\n");
  }

  #describe(): void {
    const more = this.#rest.startsWith("\n")
      ? plural(this.#rest.trimEnd().split("\n").length - 1, "more line")
      : plural(this.#rest.length, "more character");
    this.#note.textContent = [
      this.#name,
      this.#bytes ? "its first patterns, which cannot be edited here" : "",
      this.#rest ? `and ${more}, which count too` : "",
    ]
      .filter(Boolean)
      .join(" · ");
  }

  #changed(): void {
    this.#revision++;
    this.onChange();
  }

  #listenToBox(): void {
    const box = this.#box;
    box.addEventListener("beforeinput", (event) => {
      const { value, selectionStart, selectionEnd } = box;
      // Who replaces all that shows means the rest too.
      if (selectionEnd - selectionStart === value.length && !box.readOnly) {
        this.#rest = this.#name = "";
        this.#describe();
      }
      if (event.data === null || event.data.length <= MOST_UNITS_IN_BOX) return;
      event.preventDefault();
      const before = value.slice(0, selectionStart);
      this.set(before + event.data + value.slice(selectionEnd) + this.#rest, this.#name);
    });
    box.addEventListener("input", () => {
      if (box.value.length > MOST_UNITS_IN_BOX) this.set(box.value + this.#rest, this.#name);
      else this.#changed();
    });
  }

  #listenForFiles(selector: string): void {
    const area = find(selector);
    const picker = findAs(HTMLInputElement, `${selector} [type=file]`);
    find(`${selector} [data-part=open]`).addEventListener("click", () => {
      picker.click();
    });
    picker.addEventListener("change", () => {
      void this.#open(picker.files?.[0]);
      picker.value = "";
    });
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      area.addEventListener(type, (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation();
        area.classList.toggle("dropping", type === "dragover");
        if (type === "drop") void this.#open(event.dataTransfer.files[0]);
      });
    }
  }

  /** A file that is refused leaves what was there. */
  async #open(file: File | undefined): Promise<void> {
    if (!file) return;
    const refuse = (reason: string) =>
      (this.#note.textContent = `${file.name} was not opened: ${reason}.`);
    if (file.size > MOST_FILE_MEGABYTES * 1e6) {
      refuse(`it has more than ${MOST_FILE_MEGABYTES} MB; use the command for it`);
      return;
    }
    try {
      const bytes = new Uint8Array(await file.arrayBuffer());
      const content = decode(bytes) ?? (this.takesAnyFile ? bytes : null);
      if (content === null) refuse("it is not text in UTF-8 or UTF-16; save it as UTF-8");
      else this.set(content, file.name);
    } catch {
      refuse("it is a folder, or cannot be read");
    }
  }
}
