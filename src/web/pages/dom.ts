/** The user's text only ever becomes text nodes, so it cannot be taken for markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (className !== '') node.className = className;
  node.append(...children);
  return node;
}

export function button(label: string, className: string, onClick: () => void): HTMLButtonElement {
  const node = element('button', className, label);
  node.type = 'button';
  node.addEventListener('click', onClick);
  return node;
}

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Words with room between them. A line breaks only between two words, since a break looks like a cut. */
export function wordList(words: readonly string[]): HTMLElement {
  return element('span', 'words', ...words.flatMap((word) => [element('span', '', word), ' ']));
}

/** A line breaks only at the command's spaces, and so never inside a flag. */
export function showCommand(id: string, command: string): void {
  byId(id).replaceChildren(wordList(command.split(' ')));
}
