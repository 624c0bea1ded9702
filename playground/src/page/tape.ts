/** The text as a row of cells: what has been read, what the state spells, and what comes next. */
import { characters, hex, visible } from "../spelling.js";
import { html, keepInView } from "./dom.js";

export class Tape {
  /** One for each byte. A character of several shows them beneath it. */
  readonly #cells: HTMLElement[] = [];

  constructor(
    readonly frame: HTMLElement,
    text: Uint8Array,
  ) {
    const cells = characters(text).map(({ bytes, character }) => {
      const parts =
        bytes.length > 1 ? Array.from(bytes, (byte) => html("span", {}, hex(byte))) : [];
      const cell = html(
        "span",
        { class: "cell" },
        visible(character ?? "?"),
        html("small", {}, ...parts),
      );
      this.#cells.push(...(parts.length ? parts : [cell]));
      return cell;
    });
    frame.replaceChildren(...cells);
  }

  /** Of the `read` bytes, the last `held` spell the state. */
  show(read: number, held: number): void {
    this.#cells.forEach((cell, offset) => {
      cell.classList.toggle("read", offset < read - held);
      cell.classList.toggle("held", offset >= read - held && offset < read);
      cell.classList.toggle("ahead", offset === read);
    });
    const next = this.#cells[read] ?? this.#cells.at(-1);
    if (next) keepInView(this.frame, next.closest(".cell") ?? next);
  }
}
