// The two lists from which models are picked, and the files that are opened or dropped on the page.
import { load, READY_MODELS } from '../../../loading/load.js';
import type { Segmenter } from '../../../segment/segmenter.js';
import { byId } from '../dom.js';
import { forgetFiles, recall, recallFiles, remember, rememberFile, type StoredFile } from './storage.js';

export interface NamedModel {
  readonly name: string;
  /** What a command calls it. Two files of one name differ only in `name`. */
  readonly path: string;
  readonly model: Segmenter;
}

interface Choice {
  readonly path: string;
  readonly source: string | ArrayBuffer;
  /** Loaded when it is first picked. */
  model?: Segmenter;
}

const LANGUAGES = new Intl.DisplayNames('en', { type: 'language' });

export class ModelPicker {
  readonly #lists = ['first', 'second'].map((id) => byId<HTMLSelectElement>(id));
  readonly #choices = new Map<string, Choice>();
  /** Where the picked names are stored. A command that names other models starts with those. */
  #key = '';
  #shown = ['', ''];

  constructor(private readonly onChange: (models: NamedModel[]) => void) {
    for (const list of this.#lists) list.addEventListener('change', () => void this.#open());
    const input = byId<HTMLInputElement>('file');
    byId('own').addEventListener('click', () => input.click());
    byId('forget').addEventListener('click', () => void forgetFiles().then(() => location.reload()));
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

  /** Opens the models that were last picked, or those of the command, or the ready one for the browser's language. */
  async start(): Promise<void> {
    let given: { name: string; url: string }[];
    try {
      given = (await (await fetch('models.json')).json()) as typeof given;
    } catch (error) {
      return this.#fail('the list of models', error);
    }
    for (const name of READY_MODELS) {
      this.#add(name, { path: name, source: `models/${name}.kireme` }, `${name}: ${LANGUAGES.of(name.slice(0, 2))}`);
    }
    for (const { name, url } of given) this.#add(name, { path: name, source: url });
    for (const file of await recallFiles()) this.#addStored(file);
    this.#key = `picked-${given.map(({ name }) => name).join()}`;
    const ready = READY_MODELS.find((name) => navigator.language.startsWith(name)) ?? READY_MODELS[0];
    const usual = [given[0]?.name ?? ready, given[1]?.name ?? ''];
    const last = recall(this.#key, usual);
    this.#lists.forEach((list, side) => {
      list.value = last[side] === '' || this.#choices.has(last[side]) ? last[side] : usual[side];
    });
    await this.#open();
  }

  #add(name: string, choice: Choice, label = name): void {
    if (!this.#choices.has(name)) for (const list of this.#lists) list.add(new Option(label, name));
    this.#choices.set(name, choice);
  }

  #freeName(wanted: string): string {
    let name = wanted;
    for (let copy = 2; this.#choices.has(name); copy++) name = `${wanted} (${copy})`;
    return name;
  }

  #addStored({ name, fileName, bytes }: StoredFile, model?: Segmenter): void {
    this.#add(this.#freeName(name), { path: fileName, source: bytes, model });
    byId('forget').hidden = false;
  }

  /** A file takes the second place if there is a model there, since it is then being compared with the first. */
  async #addFile(file: File | undefined): Promise<void> {
    if (!file) return;
    try {
      const bytes = await file.arrayBuffer();
      const model = await load(bytes);
      const stored = { name: this.#freeName(file.name), fileName: file.name, bytes };
      this.#addStored(stored, model);
      await rememberFile(stored);
      this.#lists[this.#shown[1] === '' ? 0 : 1].value = stored.name;
    } catch (error) {
      return this.#fail(file.name, error);
    }
    await this.#open();
  }

  /** Switches once the models have loaded, unless others were picked meanwhile. Failure keeps the current ones. */
  async #open(): Promise<void> {
    const picked = this.#lists.map(({ value }) => value);
    const isStale = (): boolean => this.#lists.some(({ value }, index) => value !== picked[index]);
    const models: NamedModel[] = [];
    for (const name of picked) {
      const choice = this.#choices.get(name);
      if (!choice) continue;
      byId('status').textContent = `Loading ${name}…`;
      try {
        models.push({ name, path: choice.path, model: (choice.model ??= await load(choice.source)) });
      } catch (error) {
        return isStale() ? undefined : this.#fail(name, error);
      }
    }
    if (isStale()) return;
    this.#shown = picked;
    remember(this.#key, picked);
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
