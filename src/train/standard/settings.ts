// The templates and settings with which a standard is learned. `npm run bench -- standards` measures them.

function inPlaces(places: readonly string[], rate: number, templates: readonly string[]): [string, number][] {
  return places.flatMap((place) => templates.map((template): [string, number] => [`${place} ${template}`, rate]));
}

const BOTH = ['inside', 'between'];
const [SLOW, USUAL, FAST] = [0.12, 0.2, 0.28];

/** Each template, as `compileTemplates` reads it, with its learning rate. */
export const TEMPLATES: ReadonlyMap<string, number> = new Map([
  ...inPlaces(BOTH, FAST, ['cohesion', 'next.word', 'left.tag right.word']),
  ...inPlaces(BOTH, USUAL, [
    'nothing',
    'left.word',
    'association',
    'commonness whole.lists whole.length',
    'left.lists right.lists whole.lists',
    'before left.word',
    'right.word after',
  ]),
  ...inPlaces(BOTH, SLOW, ['certainty', 'left.own right.own whole.own']),

  ...inPlaces(['between'], FAST, ['left.otherTag right.otherTag whole.isListed']),
  ...inPlaces(['between'], USUAL, [
    'right.word',
    'left.tag right.tag',
    'left.word right.tag',
    'left.otherTag left.length',
    'right.otherTag right.length',
    'left.shape right.word',
    'left.word whole.isListed',
    'right.word whole.isListed',
    'left.length right.length whole.own',
    'next.word left.length right.length',
  ]),
  ...inPlaces(['between'], SLOW, [
    'left.shape right.shape',
    'whole.otherTag',
    'whole.tag left.length right.length',
    'left.tag right.length whole.isListed',
  ]),

  ...inPlaces(['inside'], FAST, ['last.otherTag next.otherTag']),
  ...inPlaces(['inside'], USUAL, [
    'left.word right.word',
    'last.shape next.shape',
    'right.tag',
    'right.otherTag',
    'whole.otherTag',
    'whole.tag right.word',
    'whole.lists left.length right.length',
    'left.frequency right.frequency whole.frequency',
  ]),

  ...inPlaces(['anywhere'], FAST, ['last.word next.word']),
  ...inPlaces(['anywhere'], USUAL, ['whole.word']),

  ...inPlaces(['single'], FAST, ['next.otherTag']),
  ...inPlaces(['single'], USUAL, ['next.tag']),
  ...inPlaces(['single'], SLOW, ['next.word']),
]);

export const SETTINGS = {
  epochs: 10,
  /** What AdaGrad adds to each feature's sum of squared gradients, so that its first steps are small. */
  damping: 0.6,
  /** By how many nats the right decision should win at a labelled gap. */
  margin: 1.3,
  /** How much an unlabelled gap counts as a label of what the model below decides there. */
  anchor: 0.1,
};
