/** Elements are made only here, and strings become text nodes: a user's text is never markup. */

type Attributes = Record<string, string | number>;
type Child = Node | string;

function fill<T extends Element>(made: T, attributes: Attributes, children: Child[]): T {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, `${value}`);
  made.append(...children);
  return made;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function findAs<T extends Element>(kind: new () => T, selector: string): T {
  const found = document.querySelector(selector);
  if (found instanceof kind) return found;
  throw new Error(`the page has no ${selector}`);
}

export function find(selector: string): HTMLElement {
  return findAs(HTMLElement, selector);
}

/** Radio buttons that look like one bar. Gives the value of the one that is on. */
export function segments<T extends string>(bar: HTMLElement, values: T[]): { value: T } {
  const buttons = values.map((value) => html("input", { type: "radio", name: bar.id, value }));
  bar.append(...buttons.map((button) => html("label", {}, button, button.value)));
  const choice = {
    get value() {
      return buttons.find((button) => button.checked)?.value as T;
    },
    set value(value: T) {
      for (const button of buttons) button.checked = button.value === value;
    },
  };
  buttons[0]?.toggleAttribute("checked");
  return choice;
}

/** Scrolls `frame` alone, and only if `part` is near its edge or beyond. */
export function keepInView(frame: Element, part: Element): void {
  const [outer, inner] = [frame.getBoundingClientRect(), part.getBoundingClientRect()];
  const shift = (start: number, end: number, from: number, to: number, margin: number) =>
    from < start + margin || to > end - margin ? (from + to - start - end) / 2 : 0;
  frame.scrollBy(
    shift(outer.left, outer.right, inner.left, inner.right, 60),
    shift(outer.top, outer.bottom, inner.top, inner.bottom, 24),
  );
}
