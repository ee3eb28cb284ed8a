// The templates and settings with which a standard is learned. `npm run bench -- standards` measures them.

const [SLOW, USUAL, FAST] = [0.12, 0.2, 0.28];

/** Each template, as `compileTemplates` reads it, with its learning rate. */
export const TEMPLATES: ReadonlyMap<string, number> = new Map([
  ['left', USUAL],
  ['left left.word', USUAL],
  ['left left.otherTag left.length', USUAL],
  ['left left.frequency left.shape left.length', USUAL],
  ['left left.own left.shape', SLOW],
  ['left last.word', SLOW],
  ['right right.word', USUAL],
  ['right next.word', FAST],
  ['right right.otherTag right.length', USUAL],
  ['right right.frequency right.shape right.length', USUAL],
  ['right right.own right.shape', SLOW],
  ['pairs left.tag right.tag', USUAL],
  ['pairs left.otherTag right.otherTag', FAST],
  ['pairs left.shape right.shape', USUAL],

  ['listed', FAST],
  ['listed cohesion', FAST],
  ['listed association', USUAL],
  ['listed commonness whole.lists whole.length', USUAL],
  ['listed left.lists right.lists whole.lists', USUAL],
  ['listed left.otherTag right.otherTag', FAST],
  ['listed left.tag right.length', SLOW],
  ['listed left.word', USUAL],
  ['listed right.word', USUAL],
  ['listed left.length right.length whole.own', USUAL],
  ['listed left.own right.own whole.own', SLOW],
  ['listed whole.otherTag', SLOW],
  ['listed whole.tag left.length right.length', SLOW],

  ['betweenContext left.tag right.word', FAST],
  ['betweenContext left.word right.tag', USUAL],
  ['betweenContext left.shape right.word', USUAL],
  ['betweenContext next.word left.length right.length', USUAL],
  ['betweenContext left.shape right.shape right.length', SLOW],
  ['betweenContext before left.word', USUAL],
  ['betweenContext right.word after', USUAL],
  ['inside,betweenContext last.word next.word', FAST],
  ['inside,betweenContext whole.word', USUAL],

  ['inside', USUAL],
  ['inside cohesion', FAST],
  ['inside association', USUAL],
  ['inside commonness whole.lists whole.length', USUAL],
  ['inside left.lists right.lists whole.lists', USUAL],
  ['inside left.frequency right.frequency whole.frequency', USUAL],
  ['inside left.own right.own whole.own', SLOW],
  ['inside whole.lists left.length right.length', USUAL],
  ['inside left.word', USUAL],
  ['inside next.word', FAST],
  ['inside left.word right.word', USUAL],
  ['inside left.tag right.word', FAST],
  ['inside whole.tag right.word', USUAL],
  ['inside right.tag', USUAL],
  ['inside right.otherTag', USUAL],
  ['inside whole.otherTag', USUAL],
  ['inside last.otherTag next.otherTag', FAST],
  ['inside last.shape next.shape', USUAL],
  ['insideContext before left.word', USUAL],
  ['insideContext right.word after', USUAL],

  ['single next.otherTag', FAST],
  ['single next.tag', USUAL],
  ['single next.word', SLOW],
]);

export const SETTINGS = {
  epochs: 12,
  /** What AdaGrad adds to each feature's sum of squared gradients, so that its first steps are small. */
  damping: 0.6,
  /** By how many nats the right decision should win at a labelled gap. */
  margin: 1.8,
  /** How much an unlabelled gap counts as a label of what the model below decides there. */
  anchor: 0.15,
};
