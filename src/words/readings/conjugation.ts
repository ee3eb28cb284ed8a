/** How Japanese verbs and adjectives conjugate, with JUMAN's names for the types and the forms. */

/** A form's name, and what it has in place of the dictionary form's ending. */
type Ending = readonly [form: string, ending: string];

interface ConjugationType {
  readonly name: string;
  /** The ending of the dictionary form. */
  readonly ending: string;
  readonly endings: readonly Ending[];
}

/** `stem` is what comes before た, and `row` is た, て and ちゃ as they are voiced after it. */
function pastForms(stem: string, [ta, te, cha] = ['た', 'て', 'ちゃ']): Ending[] {
  return [
    ['タ形', stem + ta],
    ['タ系条件形', `${stem}${ta}ら`],
    ['タ系連用テ形', stem + te],
    ['タ系連用タリ形', `${stem}${ta}り`],
    ['タ系連用チャ形', stem + cha],
    ['タ接連用形', stem],
  ];
}

function godan(name: string, [a, i, u, e, o]: string, beforeTa: string): ConjugationType {
  const endings: Ending[] = [
    ['基本形', u],
    ['未然形', a],
    ['意志形', `${o}う`],
    ['命令形', e],
    ['基本条件形', `${e}ば`],
    ['基本連用形', i],
    ...pastForms(beforeTa, 'ぐぬぶむ'.includes(u) ? ['だ', 'で', 'じゃ'] : undefined),
  ];
  return { name: `子音動詞${name}`, ending: u, endings };
}

/** A verb whose stem ends in a vowel. The stem of する is し. */
function vowelVerb(name: string, ending: string, stem: string): ConjugationType {
  const endings: Ending[] = [
    ['基本形', ending],
    ['基本連用形', stem],
    ['意志形', `${stem}よう`],
    ['命令形', `${stem}ろ`],
    ['基本条件形', `${ending.slice(0, -1)}れば`],
    ...pastForms(stem),
    ['未然形', stem === '' ? '' : 'さ'],
  ];
  return { name, ending, endings };
}

function adjective(name: string): ConjugationType {
  const endings: Ending[] = [
    ['基本形', 'い'],
    ['基本連用形', 'く'],
    ['基本条件形', 'ければ'],
    ['タ形', 'かった'],
    ['タ系条件形', 'かったら'],
    ['タ系連用テ形', 'くて'],
    ['タ系連用タリ形', 'かったり'],
    ['語幹', ''],
  ];
  return { name, ending: 'い', endings };
}

const ICHIDAN = vowelVerb('母音動詞', 'る', '');
const SURU = vowelVerb('サ変動詞', 'する', 'し');
const IKU = godan('カ行促音便形', 'かきくけこ', 'っ');
const GODAN = [
  godan('カ行', 'かきくけこ', 'い'),
  godan('ガ行', 'がぎぐげご', 'い'),
  godan('サ行', 'さしすせそ', 'し'),
  godan('タ行', 'たちつてと', 'っ'),
  godan('ナ行', 'なにぬねの', 'ん'),
  godan('バ行', 'ばびぶべぼ', 'ん'),
  godan('マ行', 'まみむめも', 'ん'),
  godan('ラ行', 'らりるれろ', 'っ'),
  godan('ワ行', 'わいうえお', 'っ'),
];
const ADJECTIVE = adjective('イ形容詞アウオ段');
const ADJECTIVE_IN_I = adjective('イ形容詞イ段');

/** `given` is the type as JUMAN, IPADIC or UniDic names it. Without it, the spelling decides. */
function typeOf(lemma: string, tag: string, given = ''): ConjugationType | undefined {
  if (tag === '形容詞')
    return lemma.endsWith('い') ? (/[しじき]い$/.test(lemma) ? ADJECTIVE_IN_I : ADJECTIVE) : undefined;
  if (tag !== '動詞') return undefined;
  const isGodan = /五段|子音/.test(given);
  if (!isGodan && lemma.endsWith('する')) return SURU;
  const looksIchidan = /[いきぎじちびみりえけげせぜてでねべめれ]る$/.test(lemma);
  if (!isGodan && lemma.endsWith('る') && (looksIchidan || /一段|母音/.test(given))) return ICHIDAN;
  if (lemma.endsWith('行く') || (given.includes('促音便') && lemma.endsWith('く'))) return IKU;
  return GODAN.find(({ ending }) => lemma.endsWith(ending));
}

export interface ConjugatedForm {
  readonly form: string;
  readonly reading?: string;
  readonly conjugationType: string;
  readonly conjugationForm: string;
}

/** The forms of a verb or an adjective, the commoner first where two are spelt alike. Any other word has none. */
export function conjugate(lemma: string, tag: string, reading?: string, conjugationType?: string): ConjugatedForm[] {
  const type = typeOf(lemma, tag, conjugationType);
  if (!type) return [];
  const stemOf = (word: string): string => word.slice(0, -type.ending.length);
  return type.endings
    .map(([conjugationForm, ending]) => ({
      form: stemOf(lemma) + ending,
      reading: reading?.endsWith(type.ending) ? stemOf(reading) + ending : undefined,
      conjugationType: type.name,
      conjugationForm,
    }))
    .filter(({ form }) => form !== '');
}
