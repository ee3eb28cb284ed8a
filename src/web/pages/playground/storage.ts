// Keeps the user's work in the browser, so that it outlasts a reload and is shared by the playground's tabs.
import { byId } from '../dom.js';

export interface StoredFile {
  /** Unique in the lists of models. */
  readonly name: string;
  readonly fileName: string;
  readonly bytes: ArrayBuffer;
}

/** Holds what the browser refused to store, for as long as the page is open. */
const unstored = new Map<string, string>();

function reportRefusal(): void {
  byId('unstored').hidden = false;
}

export function recall<Value>(key: string, fallback: Value): Value {
  try {
    return (JSON.parse(unstored.get(key) ?? localStorage.getItem(`kireme-${key}`) ?? 'null') as Value) ?? fallback;
  } catch {
    return fallback;
  }
}

export function remember(key: string, value: unknown): void {
  try {
    localStorage.setItem(`kireme-${key}`, JSON.stringify(value));
    unstored.delete(key);
  } catch {
    unstored.set(key, JSON.stringify(value));
    reportRefusal();
  }
}

/** Models are too large for `localStorage`, so they go to IndexedDB. */
function withFiles<Result>(act: (files: IDBObjectStore) => IDBRequest<Result>): Promise<Result | undefined> {
  return new Promise<Result>((resolve, reject) => {
    const opening = indexedDB.open('kireme');
    opening.onupgradeneeded = () => opening.result.createObjectStore('files', { keyPath: 'name' });
    opening.onerror = reject;
    opening.onsuccess = () => {
      const transaction = opening.result.transaction('files', 'readwrite');
      const request = act(transaction.objectStore('files'));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = reject;
    };
  }).catch(() => void reportRefusal());
}

export async function recallFiles(): Promise<StoredFile[]> {
  return ((await withFiles((files) => files.getAll())) ?? []) as StoredFile[];
}

export async function rememberFile(file: StoredFile): Promise<void> {
  await withFiles((files) => files.put(file));
}

export async function forgetFiles(): Promise<void> {
  await withFiles((files) => files.clear());
}
