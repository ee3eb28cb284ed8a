// The two lists from which models are picked, and the files that are opened or dropped on the page.
import { load, READY_MODELS } from '../../../loading/load.js';
import type { Segmenter } from '../../../segment/segmenter.js';
import { byId } from './dom.js';

export interface NamedModel {
  readonly name: string;
  readonly model: Segmenter;
}

const LANGUAGES = new Intl.DisplayNames('en', { type: 'language' });

export class ModelPicker {
  readonly #lists = ['first', 'second'].map((id) => byId(id) as HTMLSelectElement);
  /** By name: an address until the model is first picked. */
  readonly #sources = new Map<string, string | Segmenter>();
  #shown = ['', ''];

  constructor(private readonly onChange: (models: NamedModel[]) => void) {
    for (const list of this.#lists) list.addEventListener('change', () => void this.#open());
    const input = byId('file') as HTMLInputElement;
    byId('own').addEventListener('click', () => input.click());
    input.addEventListener('change', () => {
      void this.#addFile(input.files?.[0]);
      // A model that was trained again has the same name, and must still count as a change.
      input.value = '';
    });
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      document.addEventListener(type, (event) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        document.body.classList.toggle('dragging', type === 'dragover');
        if (type === 'drop') void this.#addFile(event.dataTransfer.files[0]);
      });
    }
  }

  /** Opens the models that the command was given, or else the ready one for the browser's language. */
  async start(): Promise<void> {
    let given: { name: string; url: string }[] = [];
    try {
      given = (await (await fetch('models.json')).json()) as typeof given;
    } catch (error) {
      return this.#fail('the list of models', error);
    }
    for (const name of READY_MODELS)
      this.#add(name, `models/${name}.kireme`, `${name}: ${LANGUAGES.of(name.slice(0, 2))}`);
    for (const { name, url } of given) this.#add(name, url);
    const ready = READY_MODELS.find((name) => navigator.language.startsWith(name)) ?? READY_MODELS[0];
    this.#lists[0].value = given[0]?.name ?? ready;
    this.#lists[1].value = given[1]?.name ?? '';
    await this.#open();
  }

  #add(name: string, source: string | Segmenter, label = name): void {
    if (!this.#sources.has(name)) for (const list of this.#lists) list.add(new Option(label, name));
    this.#sources.set(name, source);
  }

  /** A file takes the second place if there is a model there, since it is then being compared with the first. */
  async #addFile(file: File | undefined): Promise<void> {
    if (!file) return;
    try {
      this.#add(file.name, await load(await file.arrayBuffer()));
    } catch (error) {
      return this.#fail(file.name, error);
    }
    this.#lists[this.#shown[1] === '' ? 0 : 1].value = file.name;
    await this.#open();
  }

  /** Switches once the models have loaded, unless others were picked meanwhile. Failure keeps the current ones. */
  async #open(): Promise<void> {
    const picked = this.#lists.map(({ value }) => value);
    const isStale = (): boolean => this.#lists.some(({ value }, index) => value !== picked[index]);
    const models: NamedModel[] = [];
    for (const name of picked) {
      let model = this.#sources.get(name);
      if (typeof model === 'string') {
        byId('status').textContent = `Loading ${name}…`;
        try {
          this.#sources.set(name, (model = await load(model)));
        } catch (error) {
          return isStale() ? undefined : this.#fail(name, error);
        }
      }
      if (model) models.push({ name, model });
    }
    if (isStale()) return;
    this.#shown = picked;
    byId('error').hidden = true;
    byId('status').textContent = `Using ${models.map(({ name }) => name).join(' and ')}`;
    this.onChange(models);
  }

  #fail(name: string, error: unknown): void {
    this.#lists.forEach((list, index) => (list.value = this.#shown[index]));
    byId('error').textContent = `Could not load ${name}: ${(error as Error).message}`;
    byId('error').hidden = false;
    byId('status').textContent = this.#shown[0] === '' ? 'No model' : 'The earlier model is still in use';
  }
}
