// Writes docs/reference.md, or the file that is named, from the commands' help and the exports' doc comments.
// Each item has a line of its own, so that changes merge well.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command, Option } from 'commander';
import ts from 'typescript';
import { createProgram } from '../src/cli/program.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
/** The introduction to the library describes these once. */
const TASK_OPTIONS = ['onProgress', 'onWarning', 'signal'];

const code = (text: string): string => `\`${text}\``;
const codeList = (names: readonly string[]): string => names.map(code).join(', ');
const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
/** Help is plain text, in which `<tags>` is no HTML. */
const escaped = (help: string): string => help.replaceAll('<', '\\<');

function flagName(option: Option): string {
  return option.flags.replace(', ', '/');
}

function flagLine(option: Option): string {
  const fallback = option.defaultValue === undefined ? '' : ` (default: ${String(option.defaultValue)})`;
  return `- ${code(flagName(option))} ${escaped(option.description)}${fallback}`;
}

/** Flags that most commands take come first. Any other is described under the first command that has it. */
function describeCommands(commands: readonly Command[]): string[] {
  const everyLine = commands.flatMap(({ options }) => options.map(flagLine));
  const common = new Set(
    everyLine.filter((line) => 2 * everyLine.filter((other) => other === line).length > commands.length),
  );
  const firstCommand = new Map<string, string>();
  const sections = commands.flatMap((command) => {
    const own: string[] = [];
    const shared = new Map<string, string[]>();
    for (const option of command.options) {
      const line = flagLine(option);
      if (common.has(line)) continue;
      const first = firstCommand.get(line);
      if (first) shared.set(first, [...(shared.get(first) ?? []), option.long ?? option.flags]);
      else own.push(line);
      firstCommand.set(line, first ?? command.name());
    }
    const usage = [command.name(), command.usage().replace('[options]', '')].join('').trim();
    const flags = [...own, ...[...shared].map(([first, names]) => `- ${codeList(names)} as for ${code(first)}`)];
    return [`### ${code(usage)}`, `${capitalised(escaped(command.description()))}.`, flags.join('\n')];
  });
  return ['Most commands take these flags:', [...common].join('\n'), ...sections];
}

/** The source file of each of the package's entry points that has types. */
function entryPoints(): string[] {
  const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')) as {
    exports: Record<string, { types?: string }>;
  };
  return Object.values(exports)
    .flatMap(({ types }) => (types ? [join(ROOT, types.replace('dist', 'src').replace('.d.ts', '.ts'))] : []))
    .filter(existsSync);
}

/** Reads our own files and no dependency's, which is several times as quick and loses no name. */
function readSources(files: readonly string[]): ts.Program {
  const options = { lib: ['lib.es5.d.ts'], types: [], strict: true };
  const host = ts.createCompilerHost(options);
  host.resolveModuleNameLiterals = (imports, importer) =>
    imports.map(({ text }) => {
      const resolvedFileName = join(dirname(importer), text.replace(/\.js$/, '.ts'));
      const isOurs = text.startsWith('.') && existsSync(resolvedFileName);
      return { resolvedModule: isOurs ? { resolvedFileName, extension: ts.Extension.Ts } : undefined };
    });
  return ts.createProgram(files, options, host);
}

function describeLibrary(): string[] {
  const entries = entryPoints();
  const program = readSources(entries);
  const checker = program.getTypeChecker();

  function exportsOf(path: string): ts.Symbol[] {
    const file = program.getSourceFile(path);
    const module = file && checker.getSymbolAtLocation(file);
    if (!module) throw new Error(`${path} exports nothing`);
    return checker
      .getExportsOfModule(module)
      .map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol));
  }

  function membersOf(symbol: ts.Symbol): ts.Symbol[] {
    return checker.getPropertiesOfType(checker.getDeclaredTypeOfSymbol(symbol)).filter((member) => {
      const declaration = member.valueDeclaration;
      if (declaration && ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private) return false;
      return !member.name.startsWith('#') && !member.getJsDocTags().some(({ name }) => name === 'internal');
    });
  }

  /** A destructured parameter has no name, and takes the last word of its type's. */
  function parameterName(parameter: ts.Symbol): string {
    if (!parameter.name.startsWith('__')) return parameter.name;
    const type = checker.typeToString(checker.getNonNullableType(checker.getTypeOfSymbol(parameter)));
    return /[A-Z][a-z]*$/.exec(type)?.[0].toLowerCase() ?? 'options';
  }

  /** How it is called, and the first sentence of its doc comment. */
  function itemLine(symbol: ts.Symbol): string {
    const comment = ts.displayPartsToString(symbol.getDocumentationComment(checker)).replace(/\s+/g, ' ');
    const summary = comment.replace(/\. [A-Z`].*/, '.');
    const [signature] = symbol.flags & ts.SymbolFlags.Class ? [] : checker.getTypeOfSymbol(symbol).getCallSignatures();
    if (!signature) return `- ${code(symbol.name)} ${summary}`.trimEnd();
    const parameters = signature.parameters.map(parameterName);
    const awaited = signature.declaration?.type?.getText().startsWith('Promise<') ? 'await ' : '';
    return `- ${code(`${awaited}${symbol.name}(${parameters.join(', ')})`)} ${summary}`.trimEnd();
  }

  function optionsLine(symbol: ts.Symbol): string {
    const names = membersOf(symbol).map(({ name }) => name);
    const own = names.filter((name) => !TASK_OPTIONS.includes(name));
    return `- ${code(symbol.name)}: ${codeList(own.length > 0 ? own : names)}`;
  }

  // Where entry points share a name, the first, which is the package's own, describes it.
  const exported = entries.flatMap(exportsOf).reverse();
  const byName = new Map(exported.map((symbol) => [symbol.name, symbol]));
  const symbols = [...byName.values()].sort((one, other) => one.name.localeCompare(other.name, 'en'));
  const isValue = ({ flags }: ts.Symbol): boolean => (flags & ts.SymbolFlags.Value) !== 0;
  const hasMethods = (symbol: ts.Symbol): boolean =>
    (symbol.flags & ts.SymbolFlags.Class) !== 0 && !symbol.name.endsWith('Error');
  const isOptions = ({ name }: ts.Symbol): boolean => name.endsWith('Options');
  const values = symbols.filter((symbol) => isValue(symbol) && !hasMethods(symbol));
  const types = symbols.filter((symbol) => !isValue(symbol) && !isOptions(symbol));
  return [
    values.map(itemLine).join('\n'),
    ...symbols.filter(hasMethods).flatMap((one) => [`### ${code(one.name)}`, membersOf(one).map(itemLine).join('\n')]),
    '### Options',
    symbols.filter(isOptions).map(optionsLine).join('\n'),
    '### Other types',
    types.map(({ name }) => code(name)).join('\n'),
  ];
}

const page = [
  '# Commands and library',
  '`npm run reference` writes this page from `--help` and the first sentence of each doc comment. `--help` also ' +
    'shows examples, and your editor shows the doc comments in full.',
  '## Commands',
  'Results go to stdout, and all messages to stderr. The same input and seed give the same output on the same JavaScript ' +
    'runtime. The exit code is 1 for bad input and 2 for bad usage, and `KIREME_DEBUG=1` adds a stack trace.',
  ...describeCommands((await createProgram()).commands),
  '## Library',
  'Most calls that may take long also take `onProgress`, `onWarning`, and an `AbortSignal` as `signal`.',
  ...describeLibrary(),
];
writeFileSync(process.argv[2] ?? join(ROOT, 'docs/reference.md'), `${page.filter(Boolean).join('\n\n')}\n`);
