// All the gaps are one stop of the Tab key, and the arrow keys move among them.

/** Which gap of which line, in which model's cut. It stays the same when the words are drawn again. */
export interface Place {
  readonly line: number;
  readonly side: number;
  readonly gap: number;
}

function placeOf(button: HTMLElement): Place {
  const { line, side } = (button.closest('[data-line]') as HTMLElement).dataset;
  return { line: Number(line), side: Number(side), gap: Number(button.dataset.gap) };
}

function gapsIn(parent: Element): HTMLElement[] {
  return [...parent.querySelectorAll<HTMLElement>('.gap')];
}

export class GapCursor {
  #place: Place | undefined;

  constructor(
    private readonly area: HTMLElement,
    onPress: (place: Place, isCut: boolean) => void,
  ) {
    area.addEventListener('click', ({ target }) => {
      const button = (target as Element).closest<HTMLElement>('.gap');
      if (!button) return;
      this.#place = placeOf(button);
      onPress(this.#place, button.classList.contains('cut'));
      this.restore()?.focus({ preventScroll: true });
    });
    area.addEventListener('keydown', (event) => {
      const button = (event.target as Element).closest<HTMLElement>('.gap');
      const next = button && !event.altKey && !event.metaKey ? this.#neighbour(button, event.key) : undefined;
      if (!button || !next) return;
      event.preventDefault();
      button.tabIndex = -1;
      this.#place = placeOf(next);
      this.restore()?.focus();
    });
  }

  /** Makes the current gap the stop again, or the first if it has gone. */
  restore(): HTMLElement | null {
    const { line, side, gap } = this.#place ?? {};
    const current = `[data-line="${line}"][data-side="${side}"] [data-gap="${gap}"]`;
    const button = this.area.querySelector<HTMLElement>(current) ?? this.area.querySelector<HTMLElement>('.gap');
    if (button) button.tabIndex = 0;
    return button;
  }

  #neighbour(button: HTMLElement, key: string): HTMLElement | undefined {
    const { side, gap } = placeOf(button);
    const cut = button.closest('[data-line]') as Element;
    if (key === 'Home' || key === 'End') return gapsIn(cut).at(key === 'Home' ? 0 : -1);
    if (key === 'ArrowLeft' || key === 'ArrowRight') {
      const gaps = [...this.area.querySelectorAll<HTMLElement>(`[data-side="${side}"] .gap`)];
      return gaps[gaps.indexOf(button) + ((key === 'ArrowRight') === button.matches(':dir(ltr)') ? 1 : -1)];
    }
    if (key !== 'ArrowUp' && key !== 'ArrowDown') return undefined;
    const cuts = [...this.area.querySelectorAll('[data-line]:has(.gap)')];
    const next: Element | undefined = cuts[cuts.indexOf(cut) + (key === 'ArrowDown' ? 1 : -1)];
    const gaps = next ? gapsIn(next) : [];
    return gaps.find((other) => Number(other.dataset.gap) >= gap) ?? gaps.at(-1);
  }
}
