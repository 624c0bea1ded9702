/** The controls for the mode and the options. */
import type { Mode } from "hayrake";
import {
  LIST_OPTIONS,
  MODES,
  MORE_OPTIONS,
  type Option,
  SWITCHES,
  type Values,
} from "../options.js";
import { find, findAs, html, segments } from "./dom.js";

type Control = HTMLInputElement | HTMLSelectElement;

function isSwitch(control: Control): control is HTMLInputElement {
  return control.type === "checkbox";
}

function controlOf({ key, kind, hint }: Option<string>): Control {
  if (kind === "switch") return html("input", { name: key, type: "checkbox" });
  if (kind === "text")
    return html("input", {
      name: key,
      type: "text",
      placeholder: hint,
      spellcheck: "false",
      autocapitalize: "off",
    });
  return html(
    "select",
    { name: key },
    ...kind.map((value) => html("option", { value }, value || "by its name")),
  );
}

export class Settings {
  readonly #mode = segments(find("#modes"), Object.keys(MODES) as Mode[]);
  readonly #controls = new Map<keyof Values, Control>();

  constructor(onChange: () => void) {
    const places = {
      "#switches": SWITCHES,
      "#more-options": MORE_OPTIONS,
      "#list-options": LIST_OPTIONS,
    };
    for (const [place, options] of Object.entries(places)) {
      for (const option of options) {
        const control = controlOf(option);
        this.#controls.set(option.key, control);
        find(place).append(
          isSwitch(control)
            ? html("label", { class: "switch", title: option.hint }, control, option.label)
            : html("label", { class: "field" }, option.label, control),
        );
      }
      find(place).addEventListener("input", onChange);
    }
    find("#modes").addEventListener("input", () => {
      this.#explainMode();
      onChange();
    });
  }

  get mode(): Mode {
    return this.#mode.value;
  }

  get values(): Values {
    const values: Values = {};
    for (const [key, control] of this.#controls) {
      const value = isSwitch(control) ? control.checked : control.value;
      if (value) values[key] = value;
    }
    return values;
  }

  set(mode: Mode, values: Values): void {
    this.#mode.value = mode;
    this.#explainMode();
    for (const [key, control] of this.#controls) {
      const value = values[key];
      if (isSwitch(control)) control.checked = value === true;
      else control.value = typeof value === "string" ? value : "";
    }
    findAs(HTMLDetailsElement, "#more-details").open = MORE_OPTIONS.some(
      ({ key }) => key in values,
    );
  }

  #explainMode(): void {
    find("#mode-hint").textContent = MODES[this.mode];
  }
}
