/** Shows the current search as a program, in the language that is chosen. */
import { writeC } from "../code/c.js";
import type { Call } from "../code/call.js";
import { writeCommand } from "../code/command.js";
import { writeJavaScript, writePython } from "../code/scripts.js";
import { find, segments } from "./dom.js";

const LANGUAGES = {
  Command: { write: writeCommand, offsets: "bytes, or characters with --chars" },
  C: { write: writeC, offsets: "bytes" },
  Python: { write: writePython, offsets: "characters" },
  JavaScript: { write: writeJavaScript, offsets: "UTF-16 units, as on this page" },
};

export class Code {
  readonly #language = segments(
    find("#languages"),
    Object.keys(LANGUAGES) as (keyof typeof LANGUAGES)[],
  );
  #call: Call | null = null;

  constructor() {
    find("#languages").addEventListener("input", () => {
      this.show(this.#call);
    });
    find("#copy").addEventListener("click", () => void this.#copy());
  }

  show(call: Call | null): void {
    this.#call = call;
    const { write, offsets } = LANGUAGES[this.#language.value];
    find("#copy").textContent = "Copy";
    find("#snippet").textContent = call ? write(call) : "";
    const files = [
      call?.rows === null ? `the list from ${call.listFile}` : "",
      call?.text === null ? `the text from ${call.textFile}` : "",
    ].filter(Boolean);
    const reads = files.length ? `It reads ${files.join(" and ")}. ` : "";
    find("#snippet-note").textContent = call ? `${reads}Its offsets count ${offsets}.` : "";
  }

  /** Where the clipboard is out of reach, the code is left selected for the user's own copy. */
  async #copy(): Promise<void> {
    const snippet = find("#snippet");
    try {
      await navigator.clipboard.writeText(snippet.textContent);
      find("#copy").textContent = "Copied";
    } catch {
      getSelection()?.selectAllChildren(snippet);
    }
  }
}
